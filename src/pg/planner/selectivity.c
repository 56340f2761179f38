/*
 * selectivity.c
 *	  Row estimates for matching versions or keys against a constant.
 *
 * The stock estimator only counts the histogram's bounds that match, so it
 * misses a release series that lies between two of them.
 */
#include "postgres.h"

#include "access/htup_details.h"
#include "catalog/pg_statistic.h"
#include "catalog/pg_type.h"
#include "utils/fmgroids.h"
#include "utils/fmgrprotos.h"
#include "utils/lsyscache.h"
#include "utils/selfuncs.h"

#include "core/sort_key/sort_key.h"
#include "core/specifier/sets.h"
#include "pairs.h"
#include "pg/base/specifier_datum.h"
#include "pg/types/match.h"
#include "selectivity.h"

/* The specifier, and whether the statistics are of sort keys. */
typedef struct Match
{
	P440Specifier specifier;
	bool on_keys;
} Match;

static bool
admits(const Match *match, Datum sample)
{
	struct varlena *value;

	CHECK_FOR_INTERRUPTS();
	if (match->on_keys)
		return p440_sort_key_matches(datum_span(sample), match->specifier);
	value = unpack(sample);
	return p440_matches(bytes_of(value), length_of(value), match->specifier);
}

/* Where a sample lies among versions.  A sort key may be any bytes at all. */
static const uint8 *
position(const Match *match, Datum sample, P440Key *room)
{
	P440Span key;
	size_t length;

	if (!match->on_keys)
		return bytes_of(unpack(sample));
	key = datum_span(sample);
	if (!p440_accept(&key, P440_VALID_VERSION) ||
		(uint8) p440_peek(&key, 0) < P440_NUMBER_BASE)
		return p440_bottom;
	if (p440_is_top((const uint8 *) key.start))
		return p440_top;
	length = Min(p440_length(key), P440_KEY_ROOM - 1);
	memcpy(room->bytes, key.start, length);
	room->bytes[length] = P440_TAG_END;
	return room->bytes;
}

static double
cube_root(double x)
{
	return DatumGetFloat8(DirectFunctionCall1(dcbrt, Float8GetDatum(x)));
}

/*
 * Versions bunch at small numbers, so a short stretch of a bin holds more of
 * them than its length suggests.  The roots pull the share toward a half.  The
 * cube root is a fit to real PyPI releases, not a law.
 */
static double
bin_share(const Match *match, Datum low, Datum high)
{
	P440Key from;
	P440Key to;
	double covered =
		p440_coverage(match->specifier, position(match, low, &from),
					  position(match, high, &to));

	CHECK_FOR_INTERRUPTS();
	if (covered < 0)
		return (admits(match, low) + admits(match, high)) / 2.0;
	return cube_root(covered) / (cube_root(covered) + cube_root(1 - covered));
}

static double
histogram_share(HeapTuple statistics, const Match *match)
{
	AttStatsSlot slot;
	double sum = 0;
	int bins;

	if (!get_attstatsslot(&slot, statistics, STATISTIC_KIND_HISTOGRAM,
						  InvalidOid, ATTSTATSSLOT_VALUES))
		return DEFAULT_MATCHING_SEL;
	bins = slot.nvalues - 1;
	for (int i = 0; i < bins; i++)
		sum += bin_share(match, slot.values[i], slot.values[i + 1]);
	free_attstatsslot(&slot);
	return sum / Max(bins, 1);
}

static double
column_share(HeapTuple statistics, const Match *match)
{
	double rest = 1 - ((Form_pg_statistic) GETSTRUCT(statistics))->stanullfrac;
	double share = 0;
	AttStatsSlot slot;

	if (get_attstatsslot(&slot, statistics, STATISTIC_KIND_MCV, InvalidOid,
						 ATTSTATSSLOT_VALUES | ATTSTATSSLOT_NUMBERS))
	{
		for (int i = 0; i < slot.nvalues; i++)
		{
			rest -= slot.numbers[i];
			if (admits(match, slot.values[i]))
				share += slot.numbers[i];
		}
		free_attstatsslot(&slot);
	}
	share += rest * histogram_share(statistics, match);
	CLAMP_PROBABILITY(share);
	return share;
}

static double
estimate(VariableStatData *column, const Const *operand, const FmgrInfo *match)
{
	Datum specifier = operand->constvalue;

	if (operand->constisnull)
		return 0;
	if (!HeapTupleIsValid(column->statsTuple) ||
		!statistic_proc_security_check(column, match->fn_oid))
		return DEFAULT_MATCHING_SEL;
	if (match->fn_addr == pep440_is_compatible)
	{
		if (!pep440_has_compatibles(specifier))
			return DEFAULT_MATCHING_SEL;
		specifier = pep440_compatible_with(specifier);
	}
	return column_share(column->statsTuple,
						&(Match){datum_specifier(specifier), false});
}

/* The operator's C function says what the types of its operands are. */
PEP440_FUNCTION(pep440_match_sel)
{
	FmgrInfo match;
	VariableStatData column;
	Node *other;
	bool on_left;
	bool is_version;
	double share = DEFAULT_MATCHING_SEL;

	if (!get_restriction_variable(
			(PlannerInfo *) PG_GETARG_POINTER(0), (List *) PG_GETARG_POINTER(2),
			PG_GETARG_INT32(3), &column, &other, &on_left))
		PG_RETURN_FLOAT8(share);

	fmgr_info(get_opcode(PG_GETARG_OID(1)), &match);
	is_version = on_left ? match.fn_addr == pep440_matches ||
							   match.fn_addr == pep440_is_compatible
						 : match.fn_addr == pep440_specifier_contains;
	if (is_version && IsA(other, Const))
		share = estimate(&column, (Const *) other, &match);
	ReleaseVariableStats(column);

	/*
	 * The stock estimator suits a column of specifiers.  On the right of ~= it
	 * could raise an error for a row that the query never reads.
	 */
	if (!is_version && match.fn_addr != pep440_is_compatible)
		return matchingsel(fcinfo);
	PG_RETURN_FLOAT8(share);
}

/* The statistics are only compared as bytea is, which leaks nothing. */
double
pep440_key_share(const SupportRequestSelectivity *request,
				 const Const *specifier)
{
	VariableStatData column;
	double share = DEFAULT_MATCHING_SEL;

	if (request->is_join)
		return pep440_join_share(request->root, request->funcid,
								 linitial(request->args),
								 lsecond(request->args), request->sjinfo);
	if (specifier == NULL)
		return share;
	examine_variable(request->root, linitial(request->args), request->varRelid,
					 &column);
	if (HeapTupleIsValid(column.statsTuple) &&
		getBaseType(column.atttype) == BYTEAOID &&
		statistic_proc_security_check(&column, F_BYTEACMP))
		share = column_share(
			column.statsTuple,
			&(Match){datum_specifier(specifier->constvalue), true});
	ReleaseVariableStats(column);
	return share;
}
