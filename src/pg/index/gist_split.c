/*
 * gist_split.c
 *	  Which GiST keys share a page: the order of a sorted build, and splits.
 */
#include "postgres.h"

#include "access/gist.h"
#include "utils/sortsupport.h"

#include "gist_key.h"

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

/* The next byte of each cut.  A cut that has ended repeats its END. */
static inline int
take_pair(Extent *extent)
{
	int pair = *extent->low << BITS_PER_BYTE | *extent->high;

	extent->low += *extent->low != P440_TAG_END;
	extent->high += *extent->high != P440_TAG_END;
	return pair;
}

/*
 * A build sorts by the bytes of the two cuts in turn, which is a Z-order: keys
 * come together if both of their ends are near.  By low cuts alone, each page
 * would get an open-ended specifier, and be read by every search above it.
 */
static inline int
compare_extents(Extent a, Extent b)
{
	for (;;)
	{
		int x = take_pair(&a);
		int y = take_pair(&b);

		if (x != y || x == (P440_TAG_END << BITS_PER_BYTE | P440_TAG_END))
			return x - y;
	}
}

/* Real specifiers repeat, so most keys that get this far are equal. */
static int
compare_keys(Datum a, Datum b, SortSupport ssup pg_attribute_unused())
{
	struct varlena *x = unpack(a);
	struct varlena *y = unpack(b);

	if (length_of(x) == length_of(y) &&
		memcmp(bytes_of(x), bytes_of(y), length_of(x)) == 0)
		return 0;
	return compare_extents(key_interval(a), key_interval(b));
}

static Datum
abbreviate(Datum key, SortSupport ssup pg_attribute_unused())
{
	Extent extent = key_interval(key);
	Datum pairs = 0;

	for (size_t i = 0; i < sizeof(Datum) / 2; i++)
		pairs = pairs << 2 * BITS_PER_BYTE | take_pair(&extent);
	return pairs;
}

/* An abbreviation costs less than the first comparison that it saves. */
static bool
never_abort(int rows pg_attribute_unused(),
			SortSupport ssup pg_attribute_unused())
{
	return false;
}

PEP440_FUNCTION(pep440_gist_sortsupport)
{
	SortSupport ssup = (SortSupport) PG_GETARG_POINTER(0);

	ssup->comparator = compare_keys;
	if (ssup->abbreviate)
	{
		ssup->comparator = ssup_datum_unsigned_cmp;
		ssup->abbrev_converter = abbreviate;
		ssup->abbrev_abort = never_abort;
		ssup->abbrev_full_comparator = compare_keys;
	}
	PG_RETURN_VOID();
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

/* Sort by low cuts or by high ones, whichever leaves halves that cover less. */
static void
arrange(Member *members, int count)
{
	int covered_by_high;

	rank_cuts(members, count);
	covered_by_high = sort_and_halve(members, count, by_high);
	if (sort_and_halve(members, count, by_low) > covered_by_high)
		qsort(members, count, sizeof(Member), by_high);
}

static bool
is_in_build_order(const Member *members, int count)
{
	for (int i = 1; i < count; i++)
		if (compare_extents(members[i - 1].interval, members[i].interval) > 0)
			return false;
	return true;
}

/*
 * Keys in build order are halved, unless they are of just two kinds by their
 * first bytes.  A page with both would cover the whole gap between them.
 */
static int
place_to_cut(const Member *members, int count)
{
	int border = 0;

	for (int i = 1; i < count; i++)
	{
		Extent before = members[i - 1].interval;
		Extent after = members[i].interval;

		if (take_pair(&before) == take_pair(&after))
			continue;
		if (border > 0)
			return count / 2;
		border = i;
	}
	return border > 0 ? border : count / 2;
}

/* A sorted build splits every few pages, and its order is good as it is. */
PEP440_FUNCTION(pep440_gist_picksplit)
{
	GistEntryVector *entries = (GistEntryVector *) PG_GETARG_POINTER(0);
	GIST_SPLITVEC *split = (GIST_SPLITVEC *) PG_GETARG_POINTER(1);
	int count = entries->n - FirstOffsetNumber;
	Member *members = palloc(count * sizeof(Member));
	int left = count / 2;

	for (int i = 0; i < count; i++)
	{
		members[i].offset = FirstOffsetNumber + i;
		members[i].interval =
			key_interval(entries->vector[members[i].offset].key);
	}
	if (is_in_build_order(members, count))
		left = place_to_cut(members, count);
	else
		arrange(members, count);

	/* In an index of several columns, the server may move entries across. */
	split->spl_left = palloc(entries->n * sizeof(OffsetNumber));
	split->spl_right = palloc(entries->n * sizeof(OffsetNumber));
	split->spl_ldatum =
		fill_side(members, left, split->spl_left, &split->spl_nleft);
	split->spl_rdatum = fill_side(members + left, count - left,
								  split->spl_right, &split->spl_nright);
	PG_RETURN_POINTER(split);
}
