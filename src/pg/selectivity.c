/*
 * selectivity.c
 *	  Row estimates for matching a column of versions against a constant.
 *
 * The stock estimator only counts the histogram's bounds that match, so it
 * misses a release series that lies between two of them.
 */
#include "postgres.h"

#include "access/htup_details.h"
#include "catalog/pg_statistic.h"
#include "utils/fmgrprotos.h"
#include "utils/lsyscache.h"
#include "utils/selfuncs.h"

#include "core/specifier/sets.h"
#include "match.h"
#include "specifier_datum.h"

static bool
admits(P440Specifier specifier, Datum version)
{
	struct varlena *value = unpack(version);

	CHECK_FOR_INTERRUPTS();
	return p440_matches(bytes_of(value), length_of(value), specifier);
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
bin_share(P440Specifier specifier, Datum low, Datum high)
{
	double covered =
		p440_coverage(specifier, bytes_of(unpack(low)), bytes_of(unpack(high)));

	CHECK_FOR_INTERRUPTS();
	if (covered < 0)
		return (admits(specifier, low) + admits(specifier, high)) / 2.0;
	return cube_root(covered) / (cube_root(covered) + cube_root(1 - covered));
}

static double
histogram_share(HeapTuple statistics, P440Specifier specifier)
{
	AttStatsSlot slot;
	double sum = 0;
	int bins;

	if (!get_attstatsslot(&slot, statistics, STATISTIC_KIND_HISTOGRAM,
						  InvalidOid, ATTSTATSSLOT_VALUES))
		return DEFAULT_MATCHING_SEL;
	bins = slot.nvalues - 1;
	for (int i = 0; i < bins; i++)
		sum += bin_share(specifier, slot.values[i], slot.values[i + 1]);
	free_attstatsslot(&slot);
	return sum / Max(bins, 1);
}

static double
column_share(HeapTuple statistics, P440Specifier specifier)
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
			if (admits(specifier, slot.values[i]))
				share += slot.numbers[i];
		}
		free_attstatsslot(&slot);
	}
	share += rest * histogram_share(statistics, specifier);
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
	return column_share(column->statsTuple, datum_specifier(specifier));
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
