/*
 * filenames.c
 *	  The names of distribution files as rows.
 */
#include "postgres.h"

#include "core/metadata/filename.h"
#include "core/metadata/name.h"
#include "pg/base/errors.h"
#include "pg/base/rows.h"
#include "text_array.h"

/* Room for a field that only has to last until its row is formed. */
typedef struct Field
{
	int32 header;
	char data[P440_KEY_ROOM];
} Field;

static inline Datum
field_datum(Field *field, size_t length)
{
	SET_VARSIZE(field, VARHDRSZ + length);
	return PointerGetDatum(field);
}

static inline Datum
copy_field(Field *field, const void *bytes, size_t length)
{
	memcpy(field->data, bytes, length);
	return field_datum(field, length);
}

static Datum
tags_datum(Field *field, const P440Filename *file)
{
	size_t count = 0;
	const P440Span *tags =
		file->tag_count > 0 ? p440_filename_tags(file, &count) : NULL;

	return text_array_of(tags, count, field, sizeof(Field));
}

static Datum
filename_row(FunctionCallInfo fcinfo, const P440Filename *file)
{
	Field fields[5];
	P440Writer name = P440_WRITER(fields[0].data);
	Datum values[5];
	bool nulls[] = {false, false, false, p440_is_empty(file->build), false};

	StaticAssertStmt(P440_MAX_FILENAME <= P440_KEY_ROOM, "any part must fit");
	p440_name_normalize(&name, file->name);
	values[0] = field_datum(&fields[0], name.length);
	values[1] =
		copy_field(&fields[1], file->version.bytes, file->version.length);
	values[2] = copy_field(&fields[2], file->kind, strlen(file->kind));
	values[3] = nulls[3] ? (Datum) 0
						 : copy_field(&fields[3], file->build.start,
									  p440_length(file->build));
	values[4] = tags_datum(&fields[4], file);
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
