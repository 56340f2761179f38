/*
 * brin.c
 *	  BRIN support: the least and the greatest version of a block range.
 *
 * The summaries are those of the server's minmax functions, which 1.0 used.
 * Those look their operators up by the column's type, and so fail on a domain.
 */
#include "postgres.h"

#include "access/brin_tuple.h"
#include "access/skey.h"
#include "utils/datum.h"

#include "pg/types/order.h"

enum
{
	LEAST,
	GREATEST
};

static void
replace(BrinValues *summary, int side, Datum version)
{
	if (!summary->bv_allnulls)
		pfree(DatumGetPointer(summary->bv_values[side]));
	summary->bv_values[side] = datumCopy(version, false, -1);
}

/* Returns whether the summary changed.  The server deals with nulls. */
static bool
widen(BrinValues *summary, Datum least, Datum greatest)
{
	bool lowers = summary->bv_allnulls ||
				  compare_versions(least, summary->bv_values[LEAST]) < 0;
	bool raises = summary->bv_allnulls ||
				  compare_versions(greatest, summary->bv_values[GREATEST]) > 0;

	if (lowers)
		replace(summary, LEAST, least);
	if (raises)
		replace(summary, GREATEST, greatest);
	summary->bv_allnulls = false;
	return lowers || raises;
}

PEP440_FUNCTION(pep440_brin_add_value)
{
	PG_RETURN_BOOL(widen((BrinValues *) PG_GETARG_POINTER(1),
						 PG_GETARG_DATUM(2), PG_GETARG_DATUM(2)));
}

PEP440_FUNCTION(pep440_brin_union)
{
	const BrinValues *other = (BrinValues *) PG_GETARG_POINTER(2);

	PG_RETURN_BOOL(widen((BrinValues *) PG_GETARG_POINTER(1),
						 other->bv_values[LEAST], other->bv_values[GREATEST]));
}

PEP440_FUNCTION(pep440_brin_consistent)
{
	const BrinValues *summary = (BrinValues *) PG_GETARG_POINTER(1);
	ScanKey key = (ScanKey) PG_GETARG_POINTER(2);
	int least = compare_versions(summary->bv_values[LEAST], key->sk_argument);
	int greatest =
		compare_versions(summary->bv_values[GREATEST], key->sk_argument);

	switch (key->sk_strategy)
	{
		case BTLessStrategyNumber:
			PG_RETURN_BOOL(least < 0);
		case BTLessEqualStrategyNumber:
			PG_RETURN_BOOL(least <= 0);
		case BTEqualStrategyNumber:
			PG_RETURN_BOOL(least <= 0 && greatest >= 0);
		case BTGreaterEqualStrategyNumber:
			PG_RETURN_BOOL(greatest >= 0);
		case BTGreaterStrategyNumber:
			PG_RETURN_BOOL(greatest > 0);
		default:
			elog(ERROR, "unrecognized strategy number: %d", key->sk_strategy);
	}
}
