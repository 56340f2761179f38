/*
 * requirement.c
 *	  The parser for requirement lines, with blanks allowed between the parts:
 *
 *	  line    = name ["[" [name ("," name)*] "]"] (url | version) [";" marker]
 *	  url     = "@" anything but blanks
 *	  version = clauses | "(" clauses ")"
 *	  clauses = [clause ("," clause)* [","]]
 */
#include "requirement.h"

#include "core/base/buffer.h"
#include "core/base/host.h"
#include "core/legacy/repair.h"
#include "marker.h"

static bool
is_name_character(char c)
{
	return p440_is_alnum(c) || p440_is_separator(c);
}

static bool
is_not_alnum(char c)
{
	return !p440_is_alnum(c);
}

static bool
is_not_blank(char c)
{
	return !p440_is_blank(c);
}

/* A name neither starts with a separator nor ends with "." or "-". */
static P440Span
take_name(P440Span *in)
{
	P440Span name;

	p440_take(in, p440_is_blank);
	if (!p440_is_alnum(p440_peek(in, 0)))
		return p440_span(in->start, 0);
	name = p440_take(in, is_name_character);
	while (name.end[-1] == '.' || name.end[-1] == '-')
		name.end--;
	in->start = name.end;
	return name;
}

static bool
scan_extras(P440Span *in, P440Span *extras, P440Error *error)
{
	if (!p440_accept_after_blanks(in, '['))
		return true;

	extras->start = in->start;
	if (!p440_is_empty(take_name(in)))
		while (p440_accept_after_blanks(in, ','))
			if (p440_is_empty(take_name(in)))
				return p440_unexpected(error, in->start,
									   "Expected the name of an extra.");
	extras->end = in->start;
	return p440_accept_after_blanks(in, ']') ||
		   p440_unexpected(error, in->start,
						   "Expected \",\" or \"]\" in the list of extras.");
}

static bool
is_in_arbitrary_run(char c)
{
	return !p440_is_space(c) && c != ';' && c != ')';
}

/* Find where the clauses end.  The specifier's parser then reads them. */
static bool
skip_clauses(P440Span *in, bool over_commas, P440Error *error)
{
	const char *start = in->start;

	while (p440_is_one_of(p440_peek(in, 0), "<>=!~"))
	{
		P440Clause clause;

		if (!p440_clause_scan(in, &clause, error))
			return false;
		if (clause.op == P440_ARBITRARY && over_commas)
			p440_take(in, is_in_arbitrary_run);
		if (in->start - start > P440_MAX_SPECIFIER)
			return p440_too_long(error, P440_SPECIFIER_TOO_LONG);
		if (!p440_accept_after_blanks(in, ','))
			break;
		p440_take(in, p440_is_blank);
	}
	return true;
}

static bool
is_printable(char c)
{
	return c == '\t' || (c >= ' ' && c <= '~');
}

/*
 * packaging first takes all up to the marker for a list of clauses.  If it is
 * none, the operand of === runs over commas, so that "===1,,<2" is valid too.
 */
static bool
skip_list(P440Span *in, P440Error *error)
{
	P440Span rest = *in;

	if (skip_clauses(&rest, false, error) &&
		(p440_is_empty(rest) || p440_is_one_of(*rest.start, ";)")) &&
		p440_all((P440Span){in->start, rest.start}, is_printable))
	{
		*in = rest;
		return true;
	}
	return skip_clauses(in, true, error);
}

static bool
scan_version(P440Span *in, P440Span *clauses, P440Error *error)
{
	bool parenthesized = p440_accept_after_blanks(in, '(');

	p440_take(in, p440_is_blank);
	clauses->start = in->start;
	if (!skip_list(in, error))
		return false;
	clauses->end = in->start;
	*clauses = p440_trim(*clauses, p440_is_blank);
	return !parenthesized || p440_accept(in, ')') ||
		   p440_unexpected(error, in->start,
						   "Expected \",\" or \")\" in the specifier.");
}

static bool
scan_url(P440Span *in, P440Span *url, P440Error *error)
{
	p440_take(in, p440_is_blank);
	*url = p440_take(in, is_not_blank);
	return !p440_is_empty(*url) ||
		   p440_unexpected(error, in->start, "Expected a URL.");
}

static bool
scan_head(P440Span *in, P440Requirement *result, P440Error *error)
{
	result->extras = result->url = result->marker = p440_span(in->start, 0);
	result->name = take_name(in);
	if (p440_is_empty(result->name))
		return p440_unexpected(error, in->start,
							   "A requirement starts with a project name.");
	return scan_extras(in, &result->extras, error);
}

bool
p440_requirement_parse(P440Span line, P440Requirement *result, P440Error *error)
{
	P440Span *in = &line;
	P440Span clauses = p440_span(line.start, 0);
	const char *expected;

	if (p440_length(line) > P440_MAX_LINE)
		return p440_too_long(error, P440_LINE_TOO_LONG);

	if (!scan_head(in, result, error))
		return false;

	if (p440_accept_after_blanks(in, '@'))
	{
		if (!scan_url(in, &result->url, error))
			return false;
		expected = "A marker after a URL starts with a space and \";\".";
	}
	else
	{
		if (!scan_version(in, &clauses, error))
			return false;
		expected =
			p440_is_empty(clauses)
				? "Expected a specifier, \"@\", \";\" or the end of the line."
				: "Expected \",\", \";\" or the end of the line.";
	}

	if (p440_accept_after_blanks(in, ';'))
	{
		if (!p440_marker_check(*in, error))
			return false;
		result->marker = p440_trim(*in, p440_is_blank);
	}
	else if (!p440_is_empty(*in))
		return p440_unexpected(error, in->start, expected);

	return p440_specifier_parse(clauses, &result->specifier, error);
}

P440Span
p440_next_extra(P440Span *extras)
{
	p440_take(extras, is_not_alnum);
	return take_name(extras);
}

static bool
is_valid(P440Span line, P440Error *error)
{
	P440Requirement parsed;

	if (!p440_requirement_parse(line, &parsed, error))
		return false;
	p440_free((void *) parsed.specifier.bytes);
	return true;
}

/* Not the marks of extras, a URL, a comment or a continued line. */
static bool
can_be_in_clauses(char c)
{
	return !p440_is_one_of(c, "[]@#\\");
}

bool
p440_requirement_suggest(P440Span line, P440Span (*as_utf8)(P440Span),
						 P440Writer *out)
{
	P440Span rest = line;
	P440Span clauses;
	P440Requirement head;
	P440Specifier repaired;
	P440Error error;

	if (is_valid(line, &error))
	{
		p440_append(out, line);
		return true;
	}
	if (error.kind != P440_SYNTAX || !scan_head(&rest, &head, &error))
		return false;

	clauses = p440_take_until(&rest, ';');
	if (!p440_all(clauses, can_be_in_clauses) ||
		!p440_specifier_suggest(as_utf8(clauses), &repaired))
		return false;
	p440_append(
		out, p440_trim((P440Span){line.start, clauses.start}, p440_is_blank));
	p440_append(out, p440_specifier_text(repaired));
	p440_append(out, (P440Span){clauses.end, line.end});
	p440_free((void *) repaired.bytes);
	return is_valid(p440_written(out), &error);
}
