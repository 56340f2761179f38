/*
 * sortsupport.c
 *	  Sorting versions in either order, with abbreviated keys.  The first row is
 *	  their pivot.
 */
#include "postgres.h"

#include "common/hashfn.h"
#include "lib/hyperloglog.h"
#include "utils/sortsupport.h"

#include "core/version/abbreviate.h"
#include "pg/types/order.h"

/* As for the server's own types, fewer rows are no basis for giving up. */
#define ROWS_BEFORE_JUDGING 10000

/* Abbreviation pays if there is a distinct one for this many rows. */
#define ROWS_PER_ABBREVIATION 2000.0

/* It pays too if one key in this many fits whole, however few they are. */
#define ROWS_PER_WHOLE_KEY 10

#define HLL_BITS 10

/* Only keys that are cut short are counted, so short ones cost nothing. */
typedef struct Abbreviations
{
	P440Pivot pivot; /* all zeros until the first row */
	int64 cut_short;
	hyperLogLogState distinct;
} Abbreviations;

static int
compare_full(Datum a, Datum b, SortSupport ssup pg_attribute_unused())
{
	return compare_versions(a, b);
}

static int
compare_full_latest(Datum a, Datum b, SortSupport ssup pg_attribute_unused())
{
	return compare_latest(a, b);
}

static inline Datum
abbreviation_datum(uint64 key)
{
	return (Datum) (key >> (64 - BITS_PER_BYTE * sizeof(Datum)));
}

/* Rare cases are out of line, so that the common one saves no registers. */
static pg_noinline Datum
count_cut_short(uint64 key, Abbreviations *seen)
{
	seen->cut_short++;
	addHyperLogLog(
		&seen->distinct,
		murmurhash32((uint32) key ^ murmurhash32((uint32) (key >> 32))));
	return abbreviation_datum(key);
}

static inline Datum
abbreviate_bytes(const uint8 *bytes, Abbreviations *seen, bool latest)
{
	uint64 key = p440_abbreviate(bytes, &seen->pivot);
	bool is_whole = p440_abbreviation_is_whole(key);

	if (latest)
		key = p440_latest_abbreviation(bytes, key);
	return is_whole ? abbreviation_datum(key) : count_cut_short(key, seen);
}

static pg_noinline Datum
abbreviate_first_or_toasted(Datum original, Abbreviations *seen, bool latest)
{
	struct varlena *value = unpack(original);
	Datum result;

	if (seen->pivot.bytes[0] == 0)
		p440_pivot_set(&seen->pivot, bytes_of(value));
	result = abbreviate_bytes(bytes_of(value), seen, latest);
	release_unpacked(value, original);
	return result;
}

static pg_attribute_always_inline Datum
abbreviate_datum(Datum original, Abbreviations *seen, bool latest)
{
	const uint8 *bytes = bytes_in_place(original);

	if (unlikely(bytes == NULL || seen->pivot.bytes[0] == 0))
		return abbreviate_first_or_toasted(original, seen, latest);
	return abbreviate_bytes(bytes, seen, latest);
}

static Datum
abbreviate(Datum original, SortSupport ssup)
{
	return abbreviate_datum(original, ssup->ssup_extra, false);
}

static Datum
abbreviate_latest(Datum original, SortSupport ssup)
{
	return abbreviate_datum(original, ssup->ssup_extra, true);
}

static bool
should_abort(int rows, SortSupport ssup)
{
	Abbreviations *seen = ssup->ssup_extra;

	if (rows < ROWS_BEFORE_JUDGING ||
		rows - seen->cut_short > rows / ROWS_PER_WHOLE_KEY)
		return false;
	return estimateHyperLogLog(&seen->distinct) <
		   (double) seen->cut_short / ROWS_PER_ABBREVIATION;
}

static void
prepare(SortSupport ssup, int (*compare)(Datum, Datum, SortSupport),
		Datum (*convert)(Datum, SortSupport))
{
	ssup->comparator = compare;
	if (ssup->abbreviate)
	{
		MemoryContext caller = MemoryContextSwitchTo(ssup->ssup_cxt);
		Abbreviations *seen = palloc0(sizeof(Abbreviations));

		initHyperLogLog(&seen->distinct, HLL_BITS);
		MemoryContextSwitchTo(caller);

		ssup->ssup_extra = seen;
		ssup->comparator = ssup_datum_unsigned_cmp;
		ssup->abbrev_converter = convert;
		ssup->abbrev_abort = should_abort;
		ssup->abbrev_full_comparator = compare;
	}
}

PEP440_FUNCTION(pep440_sortsupport)
{
	prepare((SortSupport) PG_GETARG_POINTER(0), compare_full, abbreviate);
	PG_RETURN_VOID();
}

PEP440_FUNCTION(pep440_latest_sortsupport)
{
	prepare((SortSupport) PG_GETARG_POINTER(0), compare_full_latest,
			abbreviate_latest);
	PG_RETURN_VOID();
}
