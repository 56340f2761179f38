/*
 * filenames.c
 *	  The names of distribution files as rows.
 */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "utils/array.h"

#include "core/metadata/filename.h"
#include "errors.h"
#include "metadata.h"
#include "version_datum.h"

static Datum
tags_datum(const P440Filename *file)
{
	size_t count;
	const P440Span *tags = p440_filename_tags(file, &count);
	Datum *elements = palloc(count * sizeof(Datum));

	for (size_t i = 0; i < count; i++)
		elements[i] = span_datum(tags[i]);
	PG_RETURN_ARRAYTYPE_P(construct_array(elements, (int) count, TEXTOID, -1,
										  false, TYPALIGN_INT));
}

static Datum
filename_row(FunctionCallInfo fcinfo, const P440Filename *file)
{
	Datum values[] = {normal_name_datum(file->name), key_datum(&file->version),
					  span_datum(p440_cstring(file->kind)),
					  span_datum(file->build), tags_datum(file)};
	bool nulls[] = {false, false, false, p440_is_empty(file->build), false};

	return pep440_return_row(fcinfo, values, nulls);
}

static bool
parse_arguments(FunctionCallInfo fcinfo, P440Span *text, P440Filename *file,
				P440Error *error)
{
	P440Span project;

	if (!pep440_text_within(PG_GETARG_DATUM(0), P440_MAX_FILENAME, text))
		return p440_too_long(error, P440_FILENAME_TOO_LONG);
	if (PG_ARGISNULL(1))
		return p440_filename_parse(*text, NULL, file, error);
	if (!pep440_text_within(PG_GETARG_DATUM(1), P440_MAX_FILENAME, &project))
		return p440_too_long(error, P440_PROJECT_TOO_LONG);
	return p440_filename_parse(*text, &project, file, error);
}

static Datum
row_or_null(FunctionCallInfo fcinfo, bool is_quiet)
{
	P440Span text = {NULL, NULL};
	P440Filename file;
	P440Error error;

	if (PG_ARGISNULL(0))
		PG_RETURN_NULL();
	if (parse_arguments(fcinfo, &text, &file, &error))
		return filename_row(fcinfo, &file);
	if (!is_quiet)
		pep440_report(NULL, PEP440_FILENAME_INPUT, text, &error);
	PG_RETURN_NULL();
}

PEP440_FUNCTION(pep440_filename)
{
	return row_or_null(fcinfo, false);
}

PEP440_FUNCTION(pep440_filename_try)
{
	return row_or_null(fcinfo, true);
}
