/*
 * gist.c
 *	  The GiST operator class for specifiers.
 *
 * gist_key.h describes its keys, and gist_split.c divides them among pages.
 */
#include "postgres.h"

#include "access/gist.h"
#include "access/stratnum.h"

#include "gist_key.h"
#include "pg/base/specifier_datum.h"

PEP440_FUNCTION(pep440_gist_compress)
{
	GISTENTRY *entry = (GISTENTRY *) PG_GETARG_POINTER(0);
	GISTENTRY *result;
	P440Hull hull;

	if (!entry->leafkey)
		PG_RETURN_POINTER(entry);
	hull = p440_hull(datum_specifier(entry->key));
	result = palloc(sizeof(GISTENTRY));
	gistentryinit(*result, interval_key((Extent){hull.low, hull.high}),
				  entry->rel, entry->page, entry->offset, false);
	PG_RETURN_POINTER(result);
}

PEP440_FUNCTION(pep440_gist_consistent)
{
	Extent key = key_interval(((GISTENTRY *) PG_GETARG_POINTER(0))->key);
	struct varlena *query = unpack(PG_GETARG_DATUM(1));
	StrategyNumber strategy = PG_GETARG_UINT16(2);

	*(bool *) PG_GETARG_POINTER(4) = true;
	if (strategy == RTOverlapStrategyNumber)
		PG_RETURN_BOOL(
			p440_overlaps_interval(specifier_of(query), key.low, key.high));
	if (strategy != RTContainsElemStrategyNumber)
		elog(ERROR, "unrecognized strategy number: %d", strategy);
	PG_RETURN_BOOL(p440_key_compare(key.low, bytes_of(query)) <= 0 &&
				   p440_key_compare(bytes_of(query), key.high) < 0);
}

PEP440_FUNCTION(pep440_gist_union)
{
	GistEntryVector *entries = (GistEntryVector *) PG_GETARG_POINTER(0);
	Extent all = key_interval(entries->vector[0].key);
	Datum key;

	for (int i = 1; i < entries->n; i++)
		all = span_both(all, key_interval(entries->vector[i].key));
	key = interval_key(all);
	*(int *) PG_GETARG_POINTER(1) = (int) VARSIZE(DatumGetPointer(key));
	return key;
}

PEP440_FUNCTION(pep440_gist_same)
{
	Extent a = key_interval(PG_GETARG_DATUM(0));
	Extent b = key_interval(PG_GETARG_DATUM(1));
	bool *result = (bool *) PG_GETARG_POINTER(2);

	*result = p440_key_compare(a.low, b.low) == 0 &&
			  p440_key_compare(a.high, b.high) == 0;
	PG_RETURN_POINTER(result);
}

/*
 * Any subtree that holds the new interval beats any that must grow, and among
 * those the narrowest wins.  Otherwise pins would pile up under the first
 * open-ended specifier, where every search goes.
 *
 * Distances lie between 2^-120 and 2^9, and one float cannot hold that range
 * twice.  The bits of a positive float rise with its value, so halving them
 * frees one bit for the case.
 */
PEP440_FUNCTION(pep440_gist_penalty)
{
	Extent held = key_interval(((GISTENTRY *) PG_GETARG_POINTER(0))->key);
	Extent grown = span_both(
		held, key_interval(((GISTENTRY *) PG_GETARG_POINTER(1))->key));
	float *penalty = (float *) PG_GETARG_POINTER(2);
	bool grows = grown.low != held.low || grown.high != held.high;
	double distance = grows ? p440_key_distance(held.low, grown.low) +
								  p440_key_distance(grown.high, held.high)
							: p440_key_distance(held.high, held.low);
	union
	{
		float value;
		uint32 bits;
	} packed = {.value = distance > 0 ? (float) distance : 0};

	packed.bits = packed.bits >> 1 | (uint32) grows << 30;
	*penalty = packed.value;
	PG_RETURN_POINTER(penalty);
}
