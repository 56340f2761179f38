/*
 * gist.c
 *	  The GiST operator class for specifiers.
 *
 * An index key is a bytea of two cuts: an interval around everything that the
 * specifiers below it admit.  Long cuts are shortened outward, so keys stay
 * small whatever the specifier, and every hit is rechecked.  A specifier that
 * admits nothing has its low cut above its high one, which widens no union and
 * meets no query.
 *
 * Users' indexes hold these keys.  Their form must never change.
 */
#include "postgres.h"

#include "access/gist.h"
#include "access/stratnum.h"

#include "core/specifier/sets.h"
#include "specifier_datum.h"

/* Enough for a release with a timestamp and a short local label. */
#define LONGEST_CUT 32

typedef struct Extent
{
	const uint8 *low;
	const uint8 *high;
} Extent;

/* An entry of a page that is being split. */
typedef struct Member
{
	Extent interval;
	OffsetNumber offset;
	int low_rank; /* among all the cuts on the page */
	int high_rank;
} Member;

typedef struct RankedCut
{
	const uint8 *cut;
	int *rank;
} RankedCut;

static Extent
key_interval(Datum key)
{
	const uint8 *low = bytes_of(unpack(key));

	return (Extent){low, p440_next_cut(low)};
}

/* "filler" is below or above any byte that it can replace. */
static uint8 *
put_cut(uint8 *out, const uint8 *cut, uint8 filler)
{
	size_t length = Min(p440_key_body_length(cut), LONGEST_CUT);

	memcpy(out, cut, length);
	if (!p440_is_end(cut[length]))
		out[length - 1] = filler;
	out[length] = P440_TAG_END;
	return out + length + 1;
}

static Datum
interval_key(Extent interval)
{
	uint8 bytes[2 * (LONGEST_CUT + 1)];
	uint8 *end =
		put_cut(put_cut(bytes, interval.low, 0), interval.high, P440_TAG_TOP);

	return bytes_datum(bytes, end - bytes);
}

static Extent
span_both(Extent a, Extent b)
{
	return (Extent){p440_key_compare(a.low, b.low) <= 0 ? a.low : b.low,
					p440_key_compare(a.high, b.high) >= 0 ? a.high : b.high};
}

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

static int
by_cut(const void *a, const void *b)
{
	return p440_key_compare(((const RankedCut *) a)->cut,
							((const RankedCut *) b)->cut);
}

static int
by_low(const void *a, const void *b)
{
	const Member *x = a;
	const Member *y = b;

	return x->low_rank != y->low_rank ? x->low_rank - y->low_rank
									  : x->high_rank - y->high_rank;
}

static int
by_high(const void *a, const void *b)
{
	int order =
		((const Member *) a)->high_rank - ((const Member *) b)->high_rank;

	return order != 0 ? order : by_low(a, b);
}

static void
rank_cuts(Member *members, int count)
{
	size_t total = (size_t) count * 2;
	RankedCut *cuts = palloc(total * sizeof(RankedCut));

	for (int i = 0; i < count; i++)
	{
		cuts[i] = (RankedCut){members[i].interval.low, &members[i].low_rank};
		cuts[count + i] =
			(RankedCut){members[i].interval.high, &members[i].high_rank};
	}
	qsort(cuts, total, sizeof(RankedCut), by_cut);
	for (size_t i = 0; i < total; i++)
		*cuts[i].rank = i > 0 && by_cut(&cuts[i - 1], &cuts[i]) == 0
							? *cuts[i - 1].rank
							: (int) i;
}

/* How many of the page's cuts the union of these members covers. */
static int
coverage(const Member *members, int count)
{
	int low = PG_INT32_MAX;
	int high = 0;

	for (int i = 0; i < count; i++)
	{
		low = Min(low, members[i].low_rank);
		high = Max(high, members[i].high_rank);
	}
	return Max(high - low, 0);
}

static int
sort_and_halve(Member *members, int count,
			   int (*compare)(const void *, const void *))
{
	qsort(members, count, sizeof(Member), compare);
	return coverage(members, count / 2) +
		   coverage(members + count / 2, count - count / 2);
}

static Datum
fill_side(const Member *members, int count, OffsetNumber *offsets, int *filled)
{
	Extent all = members[0].interval;

	*filled = count;
	for (int i = 0; i < count; i++)
	{
		offsets[i] = members[i].offset;
		all = span_both(all, members[i].interval);
	}
	return interval_key(all);
}

/* Halve the page by low cuts or by high ones, whichever covers less. */
PEP440_FUNCTION(pep440_gist_picksplit)
{
	GistEntryVector *entries = (GistEntryVector *) PG_GETARG_POINTER(0);
	GIST_SPLITVEC *split = (GIST_SPLITVEC *) PG_GETARG_POINTER(1);
	int count = entries->n - FirstOffsetNumber;
	Member *members = palloc(count * sizeof(Member));
	int covered_by_high;

	for (int i = 0; i < count; i++)
	{
		members[i].offset = FirstOffsetNumber + i;
		members[i].interval =
			key_interval(entries->vector[members[i].offset].key);
	}
	rank_cuts(members, count);
	covered_by_high = sort_and_halve(members, count, by_high);
	if (sort_and_halve(members, count, by_low) > covered_by_high)
		qsort(members, count, sizeof(Member), by_high);

	/* In an index of several columns, the server may move entries across. */
	split->spl_left = palloc(entries->n * sizeof(OffsetNumber));
	split->spl_right = palloc(entries->n * sizeof(OffsetNumber));
	split->spl_ldatum =
		fill_side(members, count / 2, split->spl_left, &split->spl_nleft);
	split->spl_rdatum = fill_side(members + count / 2, count - count / 2,
								  split->spl_right, &split->spl_nright);
	PG_RETURN_POINTER(split);
}
