/*
 * pairs.c
 *	  Estimates for a match of one column with another, from trying a sample of
 *	  each on the other.
 *
 * No constant would do: a requirement admits about half of a project's
 * releases, and a pin admits one.
 */
#include "postgres.h"

#include "access/htup_details.h"
#include "catalog/pg_statistic.h"
#include "catalog/pg_type.h"
#include "utils/lsyscache.h"

#include "core/sort_key/sort_key.h"
#include "core/specifier/sets.h"
#include "pairs.h"
#include "pg/base/specifier_datum.h"
#include "pg/types/match.h"

/* Whatever the statistics target, no more than its square of pairs is tried. */
#define DRAWS 100

/*
 * The columns are taken to be independent, but a pin is joined to the releases
 * of its own project, where it nearly always finds one.  That is several times
 * what it finds among those of all projects.
 */
#define LEAST_JOIN_SHARE DEFAULT_EQ_SEL

/* Values of a column, each with the share of its rows that it stands for. */
typedef struct Sample
{
	int count;
	Datum values[DRAWS];
	double shares[DRAWS];
	AttStatsSlot common;
	AttStatsSlot histogram;
} Sample;

static double
not_null_share(const VariableStatData *column)
{
	return 1 - ((Form_pg_statistic) GETSTRUCT(column->statsTuple))->stanullfrac;
}

/*
 * Lay the common values and the histogram's bounds end to end, each as long as
 * its share of the rows, and draw at even steps.
 */
static void
draw(Sample *sample, const VariableStatData *column)
{
	AttStatsSlot *common = &sample->common;
	AttStatsSlot *histogram = &sample->histogram;
	double whole = not_null_share(column);
	double in_common = 0;
	double length;
	double passed = 0;
	int drawn = 0;

	get_attstatsslot(common, column->statsTuple, STATISTIC_KIND_MCV, InvalidOid,
					 ATTSTATSSLOT_VALUES | ATTSTATSSLOT_NUMBERS);
	get_attstatsslot(histogram, column->statsTuple, STATISTIC_KIND_HISTOGRAM,
					 InvalidOid, ATTSTATSSLOT_VALUES);
	for (int i = 0; i < common->nvalues; i++)
		in_common += common->numbers[i];
	length = histogram->nvalues > 0 ? Max(whole, in_common) : in_common;

	sample->count = 0;
	for (int i = 0; i < common->nvalues + histogram->nvalues; i++)
	{
		bool is_common = i < common->nvalues;
		int before = drawn;

		passed += is_common ? common->numbers[i]
							: (length - in_common) / histogram->nvalues;
		while (drawn < DRAWS && (drawn + 0.5) * length < passed * DRAWS)
			drawn++;
		if (drawn == before)
			continue;
		sample->values[sample->count] =
			is_common ? common->values[i]
					  : histogram->values[i - common->nvalues];
		sample->shares[sample->count++] = whole * (drawn - before) / DRAWS;
	}
}

static void
release(Sample *sample)
{
	free_attstatsslot(&sample->common);
	free_attstatsslot(&sample->histogram);
}

/* False for a bad operand, which may be in a row that the query never reads. */
static bool
read_operand(Datum operand, Oid type, Oid subject_type,
			 P440Specifier *specifier)
{
	P440Error ignored;

	if (type == TEXTOID)
		return p440_specifier_parse(datum_span(operand), specifier, &ignored);
	if (type == subject_type)
	{
		if (!pep440_has_compatibles(operand))
			return false;
		operand = pep440_compatible_with(operand);
	}
	*specifier = datum_specifier(operand);
	return true;
}

static double
admitted_share(const Sample *subjects, bool are_keys, P440Specifier specifier)
{
	double share = 0;

	for (int i = 0; i < subjects->count; i++)
	{
		P440Span subject = datum_span(subjects->values[i]);

		if (are_keys ? p440_sort_key_matches(subject, specifier)
					 : p440_matches((const uint8 *) subject.start,
									p440_length(subject), specifier))
			share += subjects->shares[i];
	}
	return share;
}

static bool
may_read(VariableStatData *column, Oid match)
{
	return HeapTupleIsValid(column->statsTuple) &&
		   statistic_proc_security_check(column, match);
}

double
pep440_pair_share(Oid match, VariableStatData *subject,
				  VariableStatData *operand)
{
	Oid subject_type = getBaseType(subject->vartype);
	Oid operand_type = getBaseType(operand->vartype);
	Sample subjects;
	Sample operands;
	double share;

	if (!may_read(subject, match) || !may_read(operand, match))
		return -1;
	draw(&subjects, subject);
	draw(&operands, operand);
	share = subjects.count > 0 && operands.count > 0 ? 0 : -1;
	for (int i = 0; i < operands.count; i++)
	{
		P440Specifier specifier;

		if (read_operand(operands.values[i], operand_type, subject_type,
						 &specifier))
			share +=
				operands.shares[i] *
				admitted_share(&subjects, subject_type == BYTEAOID, specifier);
	}
	release(&subjects);
	release(&operands);
	return Min(share, 1);
}

/*
 * The share of outer rows with any match.  How many inner rows each is tried on
 * is up to the join's other conditions.  So this stops at a half, where neither
 * EXISTS nor NOT EXISTS can be far too low.
 */
static double
semi_join_share(double share, const VariableStatData *column,
				const SpecialJoinInfo *join)
{
	if (!bms_is_subset(column->rel->relids, join->syn_righthand))
		return share;
	return Max(share, Min(share * column->rel->rows, 0.5));
}

double
pep440_join_share(PlannerInfo *root, Oid match, Node *subject, Node *operand,
				  const SpecialJoinInfo *join)
{
	VariableStatData columns[2];
	double share;

	examine_variable(root, subject, 0, &columns[0]);
	examine_variable(root, operand, 0, &columns[1]);
	share = pep440_pair_share(match, &columns[0], &columns[1]);
	if (share < 0)
		share = DEFAULT_MATCHING_SEL;
	else
	{
		share = Max(share, LEAST_JOIN_SHARE * not_null_share(&columns[0]) *
							   not_null_share(&columns[1]));
		if (join->jointype == JOIN_SEMI || join->jointype == JOIN_ANTI)
			share = Max(semi_join_share(share, &columns[0], join),
						semi_join_share(share, &columns[1], join));
	}
	ReleaseVariableStats(columns[0]);
	ReleaseVariableStats(columns[1]);
	return share;
}

PEP440_FUNCTION(pep440_match_joinsel)
{
	List *arguments = (List *) PG_GETARG_POINTER(2);
	FmgrInfo match;
	int subject;

	/* Anyone may name an estimator for an operator of their own. */
	fmgr_info(get_opcode(PG_GETARG_OID(1)), &match);
	if (match.fn_addr == pep440_specifier_contains)
		subject = 1;
	else if (match.fn_addr == pep440_matches ||
			 match.fn_addr == pep440_is_compatible)
		subject = 0;
	else
		PG_RETURN_FLOAT8(DEFAULT_MATCHING_SEL);
	PG_RETURN_FLOAT8(pep440_join_share(
		(PlannerInfo *) PG_GETARG_POINTER(0), match.fn_oid,
		list_nth(arguments, subject), list_nth(arguments, 1 - subject),
		(SpecialJoinInfo *) PG_GETARG_POINTER(4)));
}
