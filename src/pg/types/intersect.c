/*
 * intersect.c
 *	  The intersection of specifiers: the & operator and the aggregate.
 */
#include "postgres.h"

#include "core/specifier/intersection.h"
#include "pg/base/errors.h"
#include "pg/base/specifier_datum.h"

static void
check_fit(bool fits)
{
	if (!fits)
		pep440_report_too_long(NULL, P440_SPECIFIER_TOO_LONG);
}

PEP440_FUNCTION(pep440_specifier_intersect)
{
	P440Specifier a = datum_specifier(PG_GETARG_DATUM(0));
	P440Specifier b = datum_specifier(PG_GETARG_DATUM(1));
	P440Specifier both;

	/* In 1.0 this is the aggregate's step too, where most rows add nothing. */
	if (p440_specifier_absorbs(a, b))
		PG_RETURN_DATUM(PG_GETARG_DATUM(0));
	check_fit(p440_specifier_intersect(a, b, &both));
	return specifier_datum(both);
}

/* Switch to the aggregate's memory, and return its state, which may be new. */
static inline P440Intersection *
enter_state(FunctionCallInfo fcinfo, MemoryContext *caller)
{
	MemoryContext context;

	if (!AggCheckCallContext(fcinfo, &context))
		elog(ERROR, "aggregate function called in non-aggregate context");
	*caller = MemoryContextSwitchTo(context);
	return PG_ARGISNULL(0) ? palloc0(sizeof(P440Intersection))
						   : (P440Intersection *) PG_GETARG_POINTER(0);
}

static Datum
unchanged(FunctionCallInfo fcinfo)
{
	fcinfo->isnull = PG_ARGISNULL(0);
	return PG_GETARG_DATUM(0);
}

PEP440_FUNCTION(pep440_intersection_step)
{
	P440Intersection *all;
	P440Specifier specifier;
	MemoryContext caller;

	if (PG_ARGISNULL(1))
		return unchanged(fcinfo);
	specifier = datum_specifier(PG_GETARG_DATUM(1));
	all = enter_state(fcinfo, &caller);
	check_fit(p440_intersection_add(all, specifier));
	MemoryContextSwitchTo(caller);
	PG_RETURN_POINTER(all);
}

PEP440_FUNCTION(pep440_intersection_combine)
{
	const P440Intersection *other = (P440Intersection *) PG_GETARG_POINTER(1);
	P440Intersection *all;
	MemoryContext caller;

	if (PG_ARGISNULL(1))
		return unchanged(fcinfo);
	all = enter_state(fcinfo, &caller);
	check_fit(p440_intersection_add_text(all, p440_intersection_text(other)));
	MemoryContextSwitchTo(caller);
	PG_RETURN_POINTER(all);
}

/* Between processes the state is its text. */
PEP440_FUNCTION(pep440_intersection_serialize)
{
	return span_datum(
		p440_intersection_text((P440Intersection *) PG_GETARG_POINTER(0)));
}

PEP440_FUNCTION(pep440_intersection_deserialize)
{
	P440Intersection *all = palloc0(sizeof(P440Intersection));

	check_fit(p440_intersection_add_text(all, datum_span(PG_GETARG_DATUM(0))));
	PG_RETURN_POINTER(all);
}

PEP440_FUNCTION(pep440_intersection_final)
{
	return specifier_datum(
		p440_intersection_result((P440Intersection *) PG_GETARG_POINTER(0)));
}
