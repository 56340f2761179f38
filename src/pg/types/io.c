/*
 * io.c
 *	  Text and binary input and output for both types, and their casts.
 */
#include "postgres.h"

#include "libpq/pqformat.h"

#include "pg/base/errors.h"
#include "pg/base/specifier_datum.h"
#include "pg/base/version_datum.h"

/*
 * A binary value is sent as a format byte, then the normal form.  It is also
 * received as bare text, which is what some drivers make of a type that they do
 * not know.  No valid text starts with a byte that is kept for formats: the
 * lowest that one can start with is the tab, 9.
 */
#define BINARY_FORMAT 1
#define LAST_RESERVED_FORMAT 8

/* One byte past the limit is enough for the parser to refuse the text. */
static inline P440Span
cstring_span(const char *string, size_t limit)
{
	return p440_span(string, strnlen(string, limit + 1));
}

static void
skip_format(StringInfo message)
{
	int format;

	if (message->cursor == message->len)
		return;
	format = (uint8) message->data[message->cursor];
	if (format == BINARY_FORMAT)
		message->cursor++;
	else if (format <= LAST_RESERVED_FORMAT)
		ereport(
			ERROR,
			(errcode(ERRCODE_INVALID_BINARY_REPRESENTATION),
			 errmsg("unsupported pep440 binary format %d", format),
			 errhint("A binary value is the text, alone or after the byte %d.",
					 BINARY_FORMAT)));
}

static P440Span
receive_span(StringInfo message, size_t limit, P440ErrorKind too_long)
{
	int length;
	const char *text;

	skip_format(message);
	length = message->len - message->cursor;
	if ((size_t) length > limit)
		pep440_report_too_long(NULL, too_long);

	/* This checks the encoding, so that an error can quote the text. */
	text = pq_getmsgtext(message, length, &length);
	return p440_span(text, length);
}

static Datum
send_span(P440Span text)
{
	StringInfoData message;

	pq_begintypsend(&message);
	pq_sendbyte(&message, BINARY_FORMAT);
	pq_sendbytes(&message, text.start, (int) p440_length(text));
	PG_RETURN_BYTEA_P(pq_endtypsend(&message));
}

static Datum
span_cstring(P440Span text)
{
	char *string = palloc(p440_length(text) + 1);

	memcpy(string, text.start, p440_length(text));
	string[p440_length(text)] = '\0';
	PG_RETURN_CSTRING(string);
}

static inline Datum
read_version(P440Span text, Node *escontext)
{
	P440Key key;
	P440Error error;

	if (p440_version_parse(text, &key, &error))
		return key_datum(&key);
	pep440_report(escontext, PEP440_VERSION_INPUT, text, &error);
	return (Datum) 0;
}

static inline Datum
write_version(Datum version, Datum (*wrap)(P440Span))
{
	struct varlena *value = unpack(version);
	char normal[P440_MAX_VERSION];
	P440Writer out = P440_WRITER(normal);

	p440_version_print(&out, bytes_of(value), length_of(value));
	return wrap(p440_written(&out));
}

static bool
try_version(Datum datum, P440Span *text, P440Key *key)
{
	P440Error ignored;

	return pep440_text_within(datum, P440_MAX_VERSION, text) &&
		   p440_version_parse(*text, key, &ignored);
}

PEP440_FUNCTION(pep440_in)
{
	return read_version(cstring_span(PG_GETARG_CSTRING(0), P440_MAX_VERSION),
						fcinfo->context);
}

PEP440_FUNCTION(pep440_recv)
{
	return read_version(receive_span((StringInfo) PG_GETARG_POINTER(0),
									 P440_MAX_VERSION, P440_VERSION_TOO_LONG),
						NULL);
}

PEP440_FUNCTION(pep440_from_text)
{
	return read_version(
		pep440_limited_text(PG_GETARG_DATUM(0), P440_VERSION_TOO_LONG), NULL);
}

PEP440_FUNCTION(pep440_out)
{
	return write_version(PG_GETARG_DATUM(0), span_cstring);
}

PEP440_FUNCTION(pep440_send)
{
	return write_version(PG_GETARG_DATUM(0), send_span);
}

PEP440_FUNCTION(pep440_to_text)
{
	return write_version(PG_GETARG_DATUM(0), span_datum);
}

PEP440_FUNCTION(pep440_try)
{
	P440Span text;
	P440Key key;

	if (!try_version(PG_GETARG_DATUM(0), &text, &key))
		PG_RETURN_NULL();
	return key_datum(&key);
}

PEP440_FUNCTION(pep440_is_valid)
{
	P440Span text;
	P440Key key;

	PG_RETURN_BOOL(try_version(PG_GETARG_DATUM(0), &text, &key));
}

PEP440_FUNCTION(pep440_is_canonical)
{
	P440Span text;
	P440Key key;

	PG_RETURN_BOOL(try_version(PG_GETARG_DATUM(0), &text, &key) &&
				   p440_version_is_spelled(&key, text));
}

PEP440_FUNCTION(pep440_normalize)
{
	P440Span text;
	P440Key key;

	if (!try_version(PG_GETARG_DATUM(0), &text, &key))
		PG_RETURN_NULL();
	return write_version(key_datum(&key), span_datum);
}

static Datum
read_specifier(P440Span text, Node *escontext)
{
	P440Specifier specifier;
	P440Error error;

	if (p440_specifier_build(text, VARHDRSZ, &specifier, &error))
	{
		uint8 *value = unconstify(uint8 *, specifier.bytes) - VARHDRSZ;

		SET_VARSIZE(value, VARHDRSZ + specifier.length);
		return PointerGetDatum(value);
	}
	pep440_report(escontext, PEP440_SPECIFIER_INPUT, text, &error);
	return (Datum) 0;
}

PEP440_FUNCTION(pep440_specifier_in)
{
	return read_specifier(
		cstring_span(PG_GETARG_CSTRING(0), P440_MAX_SPECIFIER),
		fcinfo->context);
}

PEP440_FUNCTION(pep440_specifier_recv)
{
	return read_specifier(receive_span((StringInfo) PG_GETARG_POINTER(0),
									   P440_MAX_SPECIFIER,
									   P440_SPECIFIER_TOO_LONG),
						  NULL);
}

PEP440_FUNCTION(pep440_specifier_from_text)
{
	return read_specifier(
		pep440_limited_text(PG_GETARG_DATUM(0), P440_SPECIFIER_TOO_LONG), NULL);
}

PEP440_FUNCTION(pep440_specifier_out)
{
	return span_cstring(
		p440_specifier_text(datum_specifier(PG_GETARG_DATUM(0))));
}

PEP440_FUNCTION(pep440_specifier_send)
{
	return send_span(p440_specifier_text(datum_specifier(PG_GETARG_DATUM(0))));
}

PEP440_FUNCTION(pep440_specifier_to_text)
{
	return span_datum(p440_specifier_text(datum_specifier(PG_GETARG_DATUM(0))));
}

static bool
try_specifier(Datum datum, P440Specifier *specifier)
{
	P440Span text;
	P440Error ignored;

	return pep440_text_within(datum, P440_MAX_SPECIFIER, &text) &&
		   p440_specifier_parse(text, specifier, &ignored);
}

PEP440_FUNCTION(pep440_specifier_try)
{
	P440Specifier specifier;

	if (!try_specifier(PG_GETARG_DATUM(0), &specifier))
		PG_RETURN_NULL();
	return specifier_datum(specifier);
}

PEP440_FUNCTION(pep440_specifier_is_valid)
{
	P440Specifier specifier;

	PG_RETURN_BOOL(try_specifier(PG_GETARG_DATUM(0), &specifier));
}
