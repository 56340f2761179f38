/*
 * errors.c
 *	  The wording of errors: what was found where.
 */
#include "postgres.h"

#include "lib/stringinfo.h"
#include "mb/pg_wchar.h"

#include "core/base/paste.h"
#include "datum.h"
#include "errors.h"
#include "hints.h"

/* How much of one word in the input a message repeats. */
#define WORD_ECHO 40

static const struct
{
	const char *name;
	const char *example;
} inputs[] = {
	[PEP440_VERSION_INPUT] =
		{"type pep440",
		 "A version looks like \"1.4.2\", \"2.0rc1\" or \"1!3.1.post2.dev3+local\"."},
	[PEP440_SPECIFIER_INPUT] =
		{"type pep440_specifier",
		 "A specifier looks like \">=1.4,<2\", \"~=3.9\" or \"==2.1.*\"."},
	[PEP440_REQUIREMENT_INPUT] =
		{"a requirement",
		 "A requirement looks like \"name[extra]>=1.0; os_name == 'posix'\" or \"name @ URL\"."},
	[PEP440_MARKER_INPUT] =
		{"a marker",
		 "A marker looks like \"python_version < '3.11' and sys_platform == 'win32'\"."},
	[PEP440_FILENAME_INPUT] =
		{"a file name",
		 "A file name looks like \"name-1.0-py3-none-any.whl\" or \"name-1.0.tar.gz\"."},
	[PEP440_RANGE_INPUT] =
		{"an advisory's range",
		 "A range looks like \">= 1.0, < 1.2\", \"<1.2||>=2.0 <2.1\" or \"vers:pypi/>=1.0|<1.2\"."},
};

#define BOTH_FORMS "bytes, both as given and in normal form"

static const struct
{
	const char *message;
	int limit;
	const char *unit;
} limits[] = {
	[P440_VERSION_TOO_LONG] = {"version is too long", P440_MAX_VERSION,
							   BOTH_FORMS},
	[P440_SPECIFIER_TOO_LONG] = {"specifier is too long", P440_MAX_SPECIFIER,
								 BOTH_FORMS},
	[P440_LINE_TOO_LONG] = {"requirement is too long", P440_MAX_LINE, "bytes"},
	[P440_MARKER_TOO_LONG] = {"marker is too long", P440_MAX_LINE, "bytes"},
	[P440_FILENAME_TOO_LONG] = {"file name is too long", P440_MAX_FILENAME,
								"bytes"},
	[P440_PROJECT_TOO_LONG] = {"project name is too long", P440_MAX_FILENAME,
							   "bytes"},
	[P440_TOO_MANY_TAGS] = {"wheel has too many tags", P440_MAX_TAGS, "tags"},
	[P440_RANGE_TOO_LONG] = {"range is too long", P440_MAX_RANGE_TEXT, "bytes"},
	[P440_OSV_TOO_LONG] = {"OSV entry is too large", P440_MAX_OSV_ENTRY,
						   "bytes"},
	[P440_OSV_TOO_MANY] = {"OSV entry is too large", P440_MAX_OSV_ITEMS,
						   "versions, ranges and events"},
};

static char *
echo(P440Span text, int limit)
{
	int length = (int) p440_length(text);

	if (length <= limit)
		return pnstrdup(text.start, length);
	return psprintf("%.*s...", pg_mbcliplen(text.start, length, limit),
					text.start);
}

char *
pep440_echo(P440Span text)
{
	return echo(text, PEP440_ECHO_LIMIT);
}

static bool
is_operator(char c)
{
	return p440_is_one_of(c, "<>=!~");
}

/* Say what "rest" starts with: a word, an operator or one character. */
static void
append_found(StringInfo detail, P440Span rest)
{
	P440Span found = p440_take(&rest, is_operator(*rest.start) ? is_operator
															   : p440_is_alnum);
	P440Span utf8;
	uint32 character;

	if (!p440_is_empty(found))
	{
		appendStringInfo(detail, "\"%s\"", echo(found, WORD_ECHO));
		return;
	}

	/* SQL_ASCII has one byte to a character, but often holds UTF-8. */
	found.end +=
		Min((size_t) pg_encoding_mblen(GetDatabaseEncoding(), rest.start),
			p440_length(rest));
	utf8 = GetDatabaseEncoding() == PG_SQL_ASCII ? rest : pep440_as_utf8(found);
	character = p440_utf8_next(&utf8);

	if (p440_character_name(character) != NULL)
		appendStringInfo(detail, "%s (U+%04X)", p440_character_name(character),
						 character);
	else if (character == P440_REPLACEMENT_CHARACTER)
		appendStringInfoString(detail, "non-ASCII character");
	else if (character > 0x7F)
		appendStringInfo(detail, "non-ASCII character (U+%04X)", character);
	else
		appendStringInfo(detail, "\"%c\"", (char) character);
}

static char *
describe(P440Span text, const P440Error *error)
{
	StringInfoData detail;

	initStringInfo(&detail);
	appendStringInfoString(&detail, "Unexpected ");
	if (error->at == text.end)
		appendStringInfoString(&detail, "end of input");
	else if (error->until != NULL && error->until > error->at)
		appendStringInfo(&detail, "\"%s\"",
						 pep440_echo((P440Span){error->at, error->until}));
	else
		append_found(&detail, (P440Span){error->at, text.end});
	appendStringInfo(
		&detail, " at position %d.",
		pg_mbstrlen_with_len(text.start, (int) (error->at - text.start)) + 1);
	if (error->reason != NULL)
		appendStringInfo(&detail, " %s", error->reason);
	return detail.data;
}

static const char *
advise(Pep440Input input, P440Span text)
{
	const char *hint = NULL;

	if (input == PEP440_VERSION_INPUT)
		hint = pep440_version_hint(pep440_as_utf8(text));
	else if (input == PEP440_SPECIFIER_INPUT)
		hint = pep440_specifier_hint(pep440_as_utf8(text));
	return hint != NULL ? hint : inputs[input].example;
}

void
pep440_report_too_long(Node *escontext, P440ErrorKind kind)
{
	errsave(escontext, (errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
						errmsg("%s", limits[kind].message),
						errdetail("The limit is %d %s.", limits[kind].limit,
								  limits[kind].unit)));
}

P440Span
pep440_limited_text(Datum datum, P440ErrorKind too_long)
{
	P440Span text = {NULL, NULL};

	if (!pep440_text_within(datum, limits[too_long].limit, &text))
		pep440_report_too_long(NULL, too_long);
	return text;
}

/* A caller that wants no details evaluates none of errsave()'s arguments. */
void
pep440_report(Node *escontext, Pep440Input input, P440Span text,
			  const P440Error *error)
{
	if (error->kind != P440_SYNTAX)
		pep440_report_too_long(escontext, error->kind);
	else
		errsave(escontext, (errcode(ERRCODE_INVALID_TEXT_REPRESENTATION),
							errmsg("invalid input syntax for %s: \"%s\"",
								   inputs[input].name, pep440_echo(text)),
							errdetail_internal("%s", describe(text, error)),
							errhint("%s", advise(input, text))));
}
