/*
 * translate.c
 *	  Translations from Semantic Versioning, the Olson database and git
 *	  describe, which follow PEP 440's section on other version schemes.
 */
#include "translate.h"

#include "core/base/pattern.h"
#include "core/specifier/interval.h"

#define LETTERS 26

static bool
parse_written(const P440Writer *out, P440Key *key)
{
	P440Error ignored;

	return !p440_overflowed(out) &&
		   p440_version_parse(p440_written(out), key, &ignored);
}

static bool
is_semver_character(char c)
{
	return p440_is_alnum(c) || c == '-';
}

static bool
is_padded_number(P440Span span)
{
	return p440_length(span) > 1 && *span.start == '0' &&
		   p440_all(span, p440_is_digit);
}

/* Read dot-separated identifiers.  Returns how many, or 0 if one is bad. */
static size_t
skip_identifiers(P440Span *in, bool (*in_class)(char), bool allow_padding)
{
	size_t count = 0;

	do
	{
		P440Span identifier = p440_take(in, in_class);

		if (p440_is_empty(identifier) ||
			(!allow_padding && is_padded_number(identifier)))
			return 0;
		count++;
	} while (p440_accept(in, '.'));
	return count;
}

/* Anything but a known phase is a dev release, to stay before the release. */
static void
put_semver_prerelease(P440Span *in, P440Writer *out)
{
	P440Span ahead = *in;
	uint8_t phase = p440_phase_scan(&ahead);
	bool is_known = phase != 0 || p440_accept_word(&ahead, "dev");
	P440Span number = ahead;

	if (is_known && p440_pattern_accept(&number, "?/"))
		*in = ahead;
	else
		phase = 0;
	p440_put_string(out, phase != 0 ? p440_phase_name(phase) : ".dev");
	if (!p440_pattern_rewrite(in, "~#/", "#", out))
		p440_put(out, '0');
}

bool
p440_from_semver(P440Span text, P440Key *key)
{
	char version[P440_MAX_VERSION];
	P440Writer out = P440_WRITER(version);
	P440Span in = text;
	P440Span rest = text;

	if (p440_length(text) > P440_MAX_VERSION ||
		skip_identifiers(&in, p440_is_digit, false) != 3)
		return false;
	p440_put_span(&out, (P440Span){text.start, in.start});
	rest.start = in.start;

	if (p440_accept(&in, '-'))
	{
		P440Span prerelease = in;

		if (skip_identifiers(&in, is_semver_character, false) == 0)
			return false;
		prerelease.end = in.start;
		put_semver_prerelease(&prerelease, &out);
		rest.start = prerelease.start;
	}
	if (p440_accept(&in, '+') &&
		skip_identifiers(&in, is_semver_character, true) == 0)
		return false;

	p440_put_as_local(&out, rest);
	return p440_is_empty(in) && parse_written(&out, key);
}

/* The letters run a to z, then za to zz, then zza. */
bool
p440_from_olson(P440Span text, P440Key *key)
{
	char version[32];
	P440Writer out = P440_WRITER(version);
	P440Span year;
	size_t serial = 0;

	if (p440_length(text) > P440_MAX_VERSION)
		return false;
	year = p440_take(&text, p440_is_digit);
	while (p440_length(text) > 1 && p440_accept(&text, 'z'))
		serial += LETTERS;
	if (p440_length(year) != 4 || p440_length(text) != 1 ||
		!p440_is_lowercase(*text.start))
		return false;

	p440_put_span(&out, year);
	p440_put(&out, '.');
	p440_put_unsigned(&out, serial + (size_t) (*text.start - 'a') + 1);
	return parse_written(&out, key);
}

/* Take a trailing "mark" and run of at least "least" characters off "text". */
static P440Span
take_suffix(P440Span *text, const char *mark, bool (*in_class)(char),
			size_t least)
{
	P440Span run = {text->end, text->end};
	size_t length = strlen(mark);

	while (run.start > text->start && in_class(run.start[-1]))
		run.start--;
	if (p440_length(run) < least ||
		(size_t) (run.start - text->start) < length ||
		memcmp(run.start - length, mark, length) != 0)
		return p440_span(text->end, 0);
	text->end = run.start - length;
	return run;
}

/*
 * TAG[-N-gHASH][-dirty].  N commits after a tag is dev release N of the tag's
 * next post-release, which sorts after the tag and before any later one.
 */
bool
p440_from_git(P440Span text, P440Key *key)
{
	char version[P440_MAX_VERSION];
	P440Writer out = P440_WRITER(version);
	P440Span tag = text;
	P440Span rest;
	P440Span commits = p440_span(text.end, 0);
	P440Error ignored;
	P440Parts parts;

	if (p440_length(text) > P440_MAX_VERSION ||
		p440_length(p440_trim(text, p440_is_space)) != p440_length(text) ||
		p440_pattern_accept(&tag, "%"))
		return false;

	rest = tag;
	if (p440_same_text(take_suffix(&rest, "-", p440_is_letter, 1),
					   p440_cstring("dirty")))
		tag = rest;
	rest = tag;
	if (!p440_is_empty(take_suffix(&rest, "-g", p440_is_hex, 4)))
	{
		commits = take_suffix(&rest, "-", p440_is_digit, 1);
		if (p440_is_empty(commits))
			return false;
		tag = rest;
	}
	if (!p440_version_parse(tag, key, &ignored))
		return false;

	parts = p440_key_split(key->bytes, key->length);
	rest = (P440Span){tag.end, text.end};
	if (p440_has_local(&parts))
		return p440_is_empty(rest);

	if (p440_pattern_accept(&rest, "-0-") || p440_is_empty(commits) ||
		p440_has_dev(&parts))
		p440_version_print(&out, key->bytes, key->length);
	else
	{
		P440Key next;

		/* This ends in ".dev0", and leading zeros do not matter. */
		p440_cut_after_locals(&next, &parts);
		p440_key_finish(&next, next.bytes + next.length - 1,
						parts.dropped_zeros);
		p440_version_print(&out, next.bytes, next.length);
		p440_put_span(&out, commits);
		rest.start = commits.end;
	}
	p440_put_as_local(&out, rest);
	return parse_written(&out, key);
}
