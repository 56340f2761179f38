/*
 * requirements.c
 *	  Requirement lines as rows, and project names.
 */
#include "postgres.h"

#include "core/metadata/name.h"
#include "core/metadata/requirement.h"
#include "pg/base/errors.h"
#include "pg/base/rows.h"
#include "pg/base/specifier_datum.h"
#include "text_array.h"

static Datum
requirement_row(FunctionCallInfo fcinfo, const P440Requirement *parsed)
{
	Datum values[] = {span_datum(parsed->name),
					  text_array_from(parsed->extras, p440_next_extra),
					  specifier_datum(parsed->specifier),
					  span_datum(parsed->url), span_datum(parsed->marker)};
	bool nulls[] = {false, false, false, p440_is_empty(parsed->url),
					p440_is_empty(parsed->marker)};

	return pep440_return_row(fcinfo, values, nulls);
}

PEP440_FUNCTION(pep440_requirement)
{
	P440Span line = pep440_limited_text(PG_GETARG_DATUM(0), P440_LINE_TOO_LONG);
	P440Requirement parsed;
	P440Error error;

	if (!p440_requirement_parse(line, &parsed, &error))
		pep440_report(NULL, PEP440_REQUIREMENT_INPUT, line, &error);
	return requirement_row(fcinfo, &parsed);
}

PEP440_FUNCTION(pep440_requirement_try)
{
	P440Requirement parsed;
	P440Error ignored;
	P440Span line;

	if (!pep440_text_within(PG_GETARG_DATUM(0), P440_MAX_LINE, &line) ||
		!p440_requirement_parse(line, &parsed, &ignored))
		PG_RETURN_NULL();
	return requirement_row(fcinfo, &parsed);
}

PEP440_FUNCTION(pep440_requirement_suggest)
{
	P440Writer out = {NULL, 0, 0};
	P440Span line;

	if (!pep440_text_within(PG_GETARG_DATUM(0), P440_MAX_LINE, &line) ||
		!p440_requirement_suggest(line, pep440_as_utf8, &out))
		PG_RETURN_NULL();
	return span_datum(p440_written(&out));
}

PEP440_FUNCTION(pep440_normalize_name)
{
	P440Span name = datum_span(PG_GETARG_DATUM(0));
	char *value = palloc(VARHDRSZ + p440_length(name));
	P440Writer out = {VARDATA(value), p440_length(name), 0};

	p440_name_normalize(&out, name);
	SET_VARSIZE(value, VARHDRSZ + out.length);
	PG_RETURN_POINTER(value);
}
