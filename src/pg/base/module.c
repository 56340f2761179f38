/*
 * module.c
 *	  What the module as a whole needs: its magic block, the core's host,
 *	  and the handling of text arguments.
 */
#include "postgres.h"

#include "access/detoast.h"
#include "lib/stringinfo.h"
#include "mb/pg_wchar.h"
#include "miscadmin.h"

#include "core/base/host.h"
#include "core/base/paste.h"
#include "datum.h"

PEP440_MODULE_MAGIC;

void *
p440_alloc(size_t size)
{
	return palloc(size);
}

void
p440_free(void *pointer)
{
	pfree(pointer);
}

void
p440_check_cancel(void)
{
	CHECK_FOR_INTERRUPTS();
}

#define ST_SORT cancellable_sort
#define ST_ELEMENT_TYPE_VOID
#define ST_COMPARE_RUNTIME_POINTER
#define ST_CHECK_FOR_INTERRUPTS
#define ST_SCOPE static
#define ST_DECLARE
#define ST_DEFINE
#include "lib/sort_template.h"

/* So few take a few milliseconds at most. */
#define FEW_TO_SORT 1024

/*
 * The server's quicksort moves a byte at a time, which would make reading real
 * advisories a quarter slower.  The parentheses keep its macro from libc's.
 */
void
p440_sort(void *items, size_t count, size_t size,
		  int (*compare)(const void *, const void *))
{
	if (count <= FEW_TO_SORT)
		(qsort)(items, count, size, compare);
	else
		cancellable_sort(items, count, size, compare);
}

bool
pep440_text_within(Datum datum, size_t limit, P440Span *text)
{
	if (is_toasted(datum) && toast_raw_datum_size(datum) - VARHDRSZ > limit)
		return false;
	*text = datum_span(datum);
	return p440_length(*text) <= limit;
}

static pg_wchar
code_point(int encoding, unsigned char first_byte)
{
	bool is_latin = pg_encoding_max_length(encoding) == 1 &&
					encoding != PG_KOI8R && encoding != PG_KOI8U &&
					encoding != PG_WIN866;

	if (!IS_HIGHBIT_SET(first_byte) || encoding == PG_LATIN1 ||
		(is_latin && first_byte == 0xA0))
		return first_byte;
	return P440_REPLACEMENT_CHARACTER;
}

/*
 * The server's conversions are found through search_path and raise errors, so
 * neither an immutable function nor a soft error can use them.  Outside UTF8
 * and LATIN1 this knows only the no-break space.
 */
P440Span
pep440_as_utf8(P440Span text)
{
	int encoding = GetDatabaseEncoding();
	StringInfoData utf8;

	if (encoding == PG_UTF8 || encoding == PG_SQL_ASCII ||
		p440_all(text, p440_is_ascii))
		return text;

	initStringInfo(&utf8);
	for (; text.start < text.end;
		 text.start += pg_encoding_mblen(encoding, text.start))
	{
		unsigned char bytes[MAX_MULTIBYTE_CHAR_LEN];

		unicode_to_utf8(code_point(encoding, *text.start), bytes);
		appendBinaryStringInfo(&utf8, (char *) bytes, pg_utf_mblen(bytes));
	}
	return p440_span(utf8.data, utf8.len);
}
