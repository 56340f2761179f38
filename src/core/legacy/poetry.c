/*
 * poetry.c
 *	  The parser for Poetry's constraints, less its alternatives:
 *
 *	  constraint = term (("," | " ") term)* ","*
 *	  term       = "*" | ("^" | "~" | "~=") version
 *	             | [comparison] version [".*"]
 *
 * Each term is written as clauses, and the parser of specifiers reads those.
 * So it refuses what Poetry alone allows, such as a local label after ">=".
 */
#include "poetry.h"

#include "core/base/host.h"
#include "core/base/pattern.h"

/* Poetry gives a meaning to the major, minor and patch numbers alone. */
#define SEMANTIC_NUMBERS 3

static void
put_clause(P440Writer *out, const char *name, const P440Key *version)
{
	p440_put_string(out, name);
	p440_version_print(out, version->bytes, version->length);
}

/* From a version up to the next release that changes the number at "place". */
static void
put_range(P440Writer *out, const P440Key *version, const P440Parts *parts,
		  size_t place)
{
	uint8_t next[P440_KEY_ROOM];

	put_clause(out, ">=", version);
	p440_put_string(out, ",<");
	if (parts->release != parts->start)
	{
		p440_number_print(out, p440_epoch(parts));
		p440_put(out, '!');
	}
	for (size_t i = 0; i < place; i++)
	{
		p440_number_print(out, p440_release_number(parts, i));
		p440_put(out, '.');
	}
	p440_number_increment(next, p440_release_number(parts, place));
	p440_number_print(out, next);
	for (size_t i = place + 1; i < p440_release_count(parts); i++)
		p440_put_string(out, ".0");
}

static bool
scan_range(P440Span *in, P440Writer *out)
{
	bool is_caret = *in->start++ == '^';
	bool is_compatible = !is_caret && p440_accept(in, '=');
	size_t place = 0;
	size_t count;
	P440Key version;
	P440Parts parts;
	P440Error ignored;

	p440_take(in, p440_is_space);
	if (!p440_version_scan(in, &version, &ignored))
		return false;
	parts = p440_key_split(version.bytes, version.length);
	count = p440_release_count(&parts);

	if (is_caret)
		while (place + 1 < count && place + 1 < SEMANTIC_NUMBERS &&
			   *p440_release_number(&parts, place) == P440_NUMBER_ZERO)
			place++;
	else
		place = count > 1;

	if (is_compatible && count > 1)
		put_clause(out, "~=", &version);
	else
		put_range(out, &version, &parts, place);
	return true;
}

/* Read a comparison, which may be absent, and return its name in PEP 440. */
static const char *
scan_operator(P440Span *in)
{
	static const char *const names[] = {">=", "<=", ">", "<", "!=", "=="};

	for (size_t i = 0; i < P440_LENGTHOF(names); i++)
		if (p440_accept_text(in, names[i]))
			return names[i];
	p440_accept(in, '=');
	return "==";
}

/* Only after up to three plain numbers does Poetry take a second wildcard. */
static bool
has_plain_series(P440Span term)
{
	p440_pattern_accept(&term, "(==|!=)");
	p440_take(&term, p440_is_space);
	p440_accept(&term, 'v');
	for (int i = 0; i < SEMANTIC_NUMBERS; i++)
		p440_pattern_accept(&term, "#.");
	return p440_accept(&term, '*');
}

static bool
scan_comparison(P440Span *in, P440Writer *out)
{
	bool may_repeat = has_plain_series(*in);
	const char *name = scan_operator(in);
	bool is_equality = p440_is_one_of(*name, "=!");
	P440Span zero = p440_cstring("0.0.dev0");
	P440Key version;
	P440Error ignored;

	p440_take(in, p440_is_space);
	if (!p440_version_scan(p440_accept_text(in, "dev") ? &zero : in, &version,
						   &ignored))
		return false;
	put_clause(out, name, &version);

	/* To Poetry "1.*.*" is "1.*", and ">=1.*" is ">=1". */
	if (p440_accept_text(in, ".*") && is_equality)
	{
		p440_put_string(out, ".*");
		while (may_repeat && p440_accept_text(in, ".*"))
			;
	}
	return true;
}

static bool
accept_anything(P440Span *in)
{
	if (!p440_pattern_accept(in, "(*|x|v*|vx)"))
		return false;
	while (p440_pattern_accept(in, ".(*|x)"))
		;
	return true;
}

static bool
is_comma(char c)
{
	return c == ',';
}

static bool
rewrite(P440Span in, P440Writer *out)
{
	for (in = p440_trim(in, p440_is_space);;)
	{
		const char *end;

		p440_check_cancel();
		if (!accept_anything(&in))
		{
			if (out->length > 0)
				p440_put(out, ',');
			if (p440_is_one_of(p440_peek(&in, 0), "^~")
					? !scan_range(&in, out)
					: !scan_comparison(&in, out))
				return false;
		}

		end = in.start;
		p440_take(&in, p440_is_space);
		if (p440_all(in, is_comma))
			return true;
		p440_accept(&in, ',');
		p440_take(&in, p440_is_space);
		if (in.start == end)
			return false;
	}
}

bool
p440_from_poetry(P440Span text, P440Specifier *result)
{
	P440Writer out = {NULL, P440_MAX_SPECIFIER, 0};
	P440Error ignored;
	bool ok;

	if (p440_length(text) > P440_MAX_SPECIFIER)
		return false;
	out.data = p440_alloc(out.room);
	ok = rewrite(text, &out) && !p440_overflowed(&out) &&
		 p440_specifier_parse(p440_written(&out), result, &ignored);
	p440_free(out.data);
	return ok;
}
