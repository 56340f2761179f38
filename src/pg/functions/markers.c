/*
 * markers.c
 *	  Evaluating markers, and reasoning about them.  The environment and the
 *	  extras are read again only when they differ from the last row's.
 */
#include "postgres.h"

#include "lib/qunique.h"
#include "mb/pg_wchar.h"

#include "core/metadata/marker.h"
#include "core/metadata/possible.h"
#include "pg/base/errors.h"
#include "pg/base/json.h"
#include "pg/base/memo.h"
#include "text_array.h"

static void
refuse_value(P440Variable variable)
{
	ereport(ERROR, (errcode(ERRCODE_INVALID_PARAMETER_VALUE),
					errmsg("invalid marker environment"),
					errdetail("The value of \"%s\" must be %s.",
							  p440_variable_name(variable),
							  p440_holds_set(variable) ? "an array of strings"
													   : "a string")));
}

static P440Span
string_of(const JsonbValue *value, P440Variable variable)
{
	if (value->type != jbvString)
		refuse_value(variable);
	return json_string(value);
}

static void
read_set(P440Environment *environment, P440Variable variable,
		 const JsonbValue *value)
{
	JsonbContainer *array = json_array_in(value);
	P440Names *names;

	/* With a string, packaging calls each comparison undefined. */
	if (value->type == jbvString)
		return;
	if (array == NULL)
		refuse_value(variable);
	names = p440_environment_start_set(environment, variable);
	for (uint32 i = 0; i < JsonContainerSize(array); i++)
		p440_names_add(names, string_of(getIthJsonbValueFromContainer(array, i),
										variable));
}

/* No value is refused, since version 1.1 took any. */
static P440ExtraKind
read_extra(P440Names *names, const JsonbValue *value)
{
	JsonbContainer *array;

	if (value == NULL || value->type == jbvNull)
		return P440_ONE_EXTRA;
	if (value->type == jbvString)
	{
		p440_names_add(names, json_string(value));
		return P440_ONE_EXTRA;
	}
	array = json_array_in(value);
	if (array == NULL)
		return P440_UNKNOWN_EXTRA;
	for (uint32 i = 0; i < JsonContainerSize(array); i++)
	{
		value = getIthJsonbValueFromContainer(array, i);
		if (value->type != jbvString)
			return P440_UNKNOWN_EXTRA;
		p440_names_add(names, json_string(value));
	}
	return JsonContainerSize(array) > 0 ? P440_SET_OF_EXTRAS : P440_ONE_EXTRA;
}

static void *
read_environment(Datum argument)
{
	JsonbContainer *object = &DatumGetJsonbP(argument)->root;
	P440Environment *environment = palloc0(sizeof(P440Environment));

	if (!JsonContainerIsObject(object))
		ereport(ERROR, (errcode(ERRCODE_INVALID_PARAMETER_VALUE),
						errmsg("invalid marker environment"),
						errdetail("It must be a JSON object.")));

	environment->is_utf8 = GetDatabaseEncoding() == PG_UTF8;
	for (P440Variable variable = 0; variable < P440_EXTRA; variable++)
	{
		JsonbValue *value = json_member(object, p440_variable_name(variable));

		if (value == NULL)
			continue;
		if (p440_holds_set(variable))
			read_set(environment, variable, value);
		else
			p440_environment_set(environment, variable,
								 string_of(value, variable));
	}
	environment->extra_kind =
		read_extra(&environment->extra,
				   json_member(object, p440_variable_name(P440_EXTRA)));
	p440_environment_finish(environment);
	return environment;
}

static void *
read_extras(Datum argument)
{
	ArrayIterator each =
		array_create_iterator(DatumGetArrayTypeP(argument), 0, NULL);
	P440Names *extras = palloc0(sizeof(P440Names));
	Datum extra;
	bool is_null;

	while (array_iterate(each, &extra, &is_null))
	{
		if (is_null)
			ereport(ERROR, (errcode(ERRCODE_INVALID_PARAMETER_VALUE),
							errmsg("an extra must not be null")));
		p440_names_add(extras, datum_span(extra));
	}
	return extras;
}

PEP440_FUNCTION(pep440_marker_matches)
{
	Pep440Memo *memos = pep440_memos(fcinfo->flinfo, 2);
	const P440Environment *environment;
	const P440Names *extras;
	P440Span marker;
	P440Truth result = P440_UNKNOWN;
	P440Error error;

	/* A requirement without a marker applies everywhere. */
	if (PG_ARGISNULL(0))
		PG_RETURN_BOOL(true);
	if (PG_ARGISNULL(1) || PG_ARGISNULL(2))
		PG_RETURN_NULL();

	marker = pep440_limited_text(PG_GETARG_DATUM(0), P440_MARKER_TOO_LONG);
	environment =
		pep440_recall(&memos[0], PG_GETARG_DATUM(1), read_environment);
	extras = pep440_recall(&memos[1], PG_GETARG_DATUM(2), read_extras);
	if (!p440_marker_evaluate(marker, environment, extras, &result, &error))
		pep440_report(NULL, PEP440_MARKER_INPUT, marker, &error);
	if (result == P440_UNKNOWN)
		PG_RETURN_NULL();
	PG_RETURN_BOOL(result == P440_TRUE);
}

/* The arguments are "count" markers, an environment and extras. */
static Datum
can_all_hold(FunctionCallInfo fcinfo, int count)
{
	Pep440Memo *memos = pep440_memos(fcinfo->flinfo, 2);
	const P440Environment *environment;
	const P440Names *extras;
	P440Formula formula = {.steps = 0};
	P440Term all = P440_TRUE;
	bool result;

	if (PG_ARGISNULL(0) && PG_ARGISNULL(count - 1))
		PG_RETURN_BOOL(true);
	if (PG_ARGISNULL(count) || PG_ARGISNULL(count + 1))
		PG_RETURN_NULL();

	environment =
		pep440_recall(&memos[0], PG_GETARG_DATUM(count), read_environment);
	extras = pep440_recall(&memos[1], PG_GETARG_DATUM(count + 1), read_extras);
	for (int i = 0; i < count; i++)
	{
		P440Span marker;
		P440Term term = P440_TRUE;
		P440Error error;

		if (PG_ARGISNULL(i))
			continue;
		marker = pep440_limited_text(PG_GETARG_DATUM(i), P440_MARKER_TOO_LONG);
		if (!p440_marker_reduce(marker, environment, extras, &formula, &term,
								&error))
			pep440_report(NULL, PEP440_MARKER_INPUT, marker, &error);
		all = p440_both(&formula, all, term);
	}
	result = p440_is_possible(&formula, all, environment);
	p440_formula_discard(&formula);
	PG_RETURN_BOOL(result);
}

PEP440_FUNCTION(pep440_marker_possible)
{
	return can_all_hold(fcinfo, 1);
}

PEP440_FUNCTION(pep440_markers_overlap)
{
	return can_all_hold(fcinfo, 2);
}

static Datum
sorted_names(P440Span all)
{
	P440Span *names = palloc(p440_count(all, '\0') * sizeof(P440Span));
	size_t count = 0;

	while (!p440_is_empty(all))
	{
		P440Span name = p440_take_until(&all, '\0');

		/* An escape can stand for half of a surrogate pair, which is no text.
		 */
		if (pg_verifymbstr(name.start, (int) p440_length(name), true))
			names[count++] = name;
	}
	qsort(names, count, sizeof(P440Span), p440_span_order);
	count = qunique(names, count, sizeof(P440Span), p440_span_order);
	return text_array_of(names, count, NULL, 0);
}

PEP440_FUNCTION(pep440_marker_extras)
{
	P440Names names = {{NULL, 0, 0}};

	if (!PG_ARGISNULL(0))
	{
		P440Span marker =
			pep440_limited_text(PG_GETARG_DATUM(0), P440_MARKER_TOO_LONG);
		P440Error error;

		if (!p440_marker_extras(marker, GetDatabaseEncoding() == PG_UTF8,
								&names, &error))
			pep440_report(NULL, PEP440_MARKER_INPUT, marker, &error);
	}
	return sorted_names(p440_names_text(&names));
}
