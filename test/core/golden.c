/*
 * golden.c
 *	  The core writes the bytes that expected/golden.out pins, on any machine.
 *	  That file is read from standard input.
 */
#include "../check.h"
#include "core/base/host.h"
#include "core/legacy/legacy.h"
#include "core/sort_key/sort_key.h"
#include "core/specifier/specifier.h"

static char golden[16384];

static bool
is_in_field(char c)
{
	return c != ' ' && c != '\n';
}

static P440Span
take_field(P440Span *row)
{
	P440Span field = p440_take(row, is_in_field);

	p440_accept(row, ' ');
	return field;
}

/* Whether the next field is these bytes as bytea, or is empty for no "end". */
static bool
field_is(P440Span *row, const uint8_t *bytes, const uint8_t *end)
{
	char text[256];
	P440Writer out = P440_WRITER(text);

	p440_put_string(&out, end != NULL ? "\\x" : "");
	for (; end != NULL && bytes < end; bytes++)
	{
		p440_put(&out, "0123456789abcdef"[*bytes >> 4]);
		p440_put(&out, "0123456789abcdef"[*bytes & 15]);
	}
	return p440_same_text(take_field(row), p440_written(&out));
}

/* Check each row under a heading.  Returns how many there were. */
static int
each_row(const char *heading, void (*check)(P440Span text, P440Span rest))
{
	const char *line = strstr(golden, heading);
	int count = 0;

	while (line != NULL && (line = strchr(line, '\n')) != NULL &&
		   *++line != '(')
	{
		P440Span row = p440_cstring(line);
		P440Span text = take_field(&row);

		check(text, row);
		count++;
	}
	return count;
}

static void
check_version(P440Span text, P440Span rest)
{
	P440Key key;
	P440Error error;

	CHECK(p440_version_parse(text, &key, &error) &&
		  field_is(&rest, key.bytes, key.bytes + key.length) &&
		  p440_version_is_spelled(&key, text));
}

static void
check_specifier(P440Span text, P440Span rest)
{
	P440Specifier stored = {NULL, 0};
	P440Error error;

	CHECK(p440_specifier_parse(text, &stored, &error) &&
		  field_is(&rest, stored.bytes, stored.bytes + stored.length));
	p440_free((void *) stored.bytes);
}

static void
check_keys(P440Span text, P440Span rest)
{
	static const P440KeyMaker columns[] = {p440_sort_key, p440_strict_key,
										   p440_loose_key, p440_setuptools_key,
										   p440_pep386_key};
	uint8_t key[P440_LEGACY_ROOM];

	for (size_t i = 0; i < P440_LENGTHOF(columns); i++)
		CHECK(field_is(&rest, key, columns[i](key, text)));
}

static void
versions_are_stored_as_pinned(void)
{
	CHECK(each_row("v stored ", check_version) == 18);
}

static void
specifiers_are_stored_as_pinned(void)
{
	CHECK(each_row("s stored pep440_", check_specifier) == 9);
}

static void
sort_keys_are_as_pinned(void)
{
	CHECK(each_row("text sort_key ", check_keys) == 5);
}

int
main(void)
{
	CHECK(fread(golden, 1, sizeof(golden) - 1, stdin) > 0 && feof(stdin));
	RUN(versions_are_stored_as_pinned);
	RUN(specifiers_are_stored_as_pinned);
	RUN(sort_keys_are_as_pinned);
	return failed_checks > 0;
}
