/*
 * multirange.c
 *	  Multiranges from an advisory's text, and from specifiers.
 */
#include "postgres.h"

#include "utils/lsyscache.h"
#include "utils/multirangetypes.h"

#include "core/advisory/range_text.h"
#include "multirange.h"
#include "pg/base/errors.h"
#include "pg/base/specifier_datum.h"

static RangeBound
bound_of(P440Edge edge, bool is_lower)
{
	if (edge.version == NULL)
		return (RangeBound){.infinite = true, .lower = is_lower};
	return (RangeBound){
		.val = bytes_datum(edge.version->bytes, edge.version->length),
		.inclusive = (edge.side == P440_BEFORE) == is_lower,
		.lower = is_lower};
}

Datum
pep440_return_affected(FunctionCallInfo fcinfo, P440Affected *affected)
{
	TypeCacheEntry *type = multirange_get_typcache(
		fcinfo, get_func_rettype(fcinfo->flinfo->fn_oid));
	size_t count;
	const P440Range *ranges = p440_affected_finish(affected, &count);
	RangeType **made = palloc(count * sizeof(RangeType *));

	for (size_t i = 0; i < count; i++)
	{
		RangeBound lower = bound_of(ranges[i].low, true);
		RangeBound upper = bound_of(ranges[i].high, false);

		CHECK_FOR_INTERRUPTS();
		made[i] = make_range_or_fail(type->rngtype, &lower, &upper);
	}
	p440_affected_discard(affected);
	PG_RETURN_MULTIRANGE_P(
		make_multirange(type->type_id, type->rngtype, (int32) count, made));
}

PEP440_FUNCTION(pep440_affected)
{
	P440Span text =
		pep440_limited_text(PG_GETARG_DATUM(0), P440_RANGE_TOO_LONG);
	P440Affected affected = {.last_named = NULL};
	P440Error error;

	if (!p440_range_text_parse(&affected, text, &error))
		pep440_report(NULL, PEP440_RANGE_INPUT, text, &error);
	return pep440_return_affected(fcinfo, &affected);
}

PEP440_FUNCTION(pep440_affected_try)
{
	P440Affected affected = {.last_named = NULL};
	P440Error ignored;
	P440Span text;

	if (!pep440_text_within(PG_GETARG_DATUM(0), P440_MAX_RANGE_TEXT, &text) ||
		!p440_range_text_parse(&affected, text, &ignored))
		PG_RETURN_NULL();
	return pep440_return_affected(fcinfo, &affected);
}

PEP440_FUNCTION(pep440_specifier_to_multirange)
{
	P440Affected affected = {.last_named = NULL};

	p440_affected_add_specifier(&affected, datum_specifier(PG_GETARG_DATUM(0)));
	return pep440_return_affected(fcinfo, &affected);
}
