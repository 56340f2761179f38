/*
 * marker.c
 *	  The syntax of environment markers, which are checked but not evaluated:
 *
 *	  marker = atom (("and" | "or") atom)*
 *	  atom   = "(" marker ")" | value operator value
 *	  value  = variable | quoted string
 *
 * Parentheses are counted, not recursed into, so their depth needs no limit.
 */
#include "marker.h"

/* The spellings with a dot predate PEP 508, and packaging still reads them. */
static const char *const variables[] = {"dependency_groups",
										"extra",
										"extras",
										"implementation_name",
										"implementation_version",
										"os.name",
										"os_name",
										"platform.machine",
										"platform.python_implementation",
										"platform.version",
										"platform_machine",
										"platform_python_implementation",
										"platform_release",
										"platform_system",
										"platform_version",
										"python_full_version",
										"python_implementation",
										"python_version",
										"sys.platform",
										"sys_platform"};

static const char *const comparisons[] = {
	"===", "==", "~=", "!=", "<=", ">=", "<", ">"};

static bool
is_word_character(char c)
{
	return p440_is_alnum(c) || c == '_' || c == '.';
}

/* Read "keyword" if it is the whole of the next word.  Case matters. */
static bool
accept_keyword(P440Span *in, const char *keyword)
{
	P440Span ahead = *in;

	p440_take(&ahead, p440_is_blank);
	if (!p440_same_text(p440_take(&ahead, is_word_character),
						p440_cstring(keyword)))
		return false;
	*in = ahead;
	return true;
}

static bool
accept_code_point(P440Span *in, int digits)
{
	uint32_t value = 0;

	for (; digits > 0; digits--, in->start++)
	{
		char c = p440_lower(p440_peek(in, 0));

		if (!p440_is_hex(c))
			return false;
		value =
			value * 16 + (uint32_t) (p440_is_digit(c) ? c - '0' : c - 'a' + 10);
	}
	return value <= 0x10FFFF;
}

static bool
is_in_character_name(char c)
{
	return p440_is_alnum(c) || c == ' ' || c == '-';
}

/* What may follow a backslash: packaging reads the string as Python would. */
static bool
accept_escape(P440Span *in)
{
	if (p440_is_empty(*in))
		return false;
	switch (*in->start++)
	{
		case 'x':
			return accept_code_point(in, 2);
		case 'u':
			return accept_code_point(in, 4);
		case 'U':
			return accept_code_point(in, 8);
		case 'N':
			return p440_accept(in, '{') &&
				   !p440_is_empty(p440_take(in, is_in_character_name)) &&
				   p440_accept(in, '}');
		case '\r':
			p440_accept(in, '\n');
			return true;
		default:
			return true;
	}
}

static bool
scan_string(P440Span *in, P440Error *error)
{
	char quote = *in->start++;
	P440Span body = {in->start, memchr(in->start, quote, p440_length(*in))};

	if (body.end == NULL)
		return p440_unexpected(error, in->end,
							   "A quoted string is not closed.");
	in->start = body.end + 1;

	while (!p440_is_empty(body))
	{
		const char *at = body.start++;

		if (*at == '\n' || *at == '\r')
			return p440_unexpected(error, at,
								   "A quoted string cannot span lines.");
		if (*at == '\\' && !accept_escape(&body))
			return p440_unexpected(error, at,
								   "The escape sequence is not valid.");
	}
	return true;
}

static bool
scan_value(P440Span *in, P440Error *error)
{
	p440_take(in, p440_is_blank);
	if (p440_is_one_of(p440_peek(in, 0), "'\""))
		return scan_string(in, error);
	for (size_t i = 0; i < P440_LENGTHOF(variables); i++)
		if (accept_keyword(in, variables[i]))
			return true;
	return p440_unexpected(error, in->start,
						   "Expected a marker variable or a quoted string.");
}

static bool
scan_comparison(P440Span *in, P440Error *error)
{
	p440_take(in, p440_is_blank);
	for (size_t i = 0; i < P440_LENGTHOF(comparisons); i++)
		if (p440_accept_word(in, comparisons[i]))
			return true;
	accept_keyword(in, "not");
	p440_take(in, p440_is_blank);
	return accept_keyword(in, "in") ||
		   p440_unexpected(error, in->start,
						   "Expected a comparison, \"in\" or \"not in\".");
}

bool
p440_marker_check(P440Span in, P440Error *error)
{
	size_t depth = 0;

	do
	{
		for (; p440_is_one_of(p440_peek(&in, 0), "( \t"); in.start++)
			depth += *in.start == '(';
		if (!scan_value(&in, error) || !scan_comparison(&in, error) ||
			!scan_value(&in, error))
			return false;
		for (; p440_is_one_of(p440_peek(&in, 0), depth > 0 ? ") \t" : " \t");
			 in.start++)
			depth -= *in.start == ')';
	} while (accept_keyword(&in, "and") || accept_keyword(&in, "or"));

	if (depth > 0)
		return p440_unexpected(error, in.start,
							   "Expected \"and\", \"or\" or \")\".");
	return p440_is_empty(in) ||
		   p440_unexpected(error, in.start,
						   "Expected \"and\", \"or\" or the end of the line.");
}
