/*
 * property.c
 *	  The invariants on seeded random text.  SEED in the environment picks
 *	  another sequence.
 */
#include <stdlib.h>

#include "../check.h"
#include "core/base/error.h"
#include "invariants.h"

#define ROUNDS 40000
#define ROOM (P440_MAX_SPECIFIER + 64)
#define PUT_ONE(out, ...)                                                      \
	put_one(out, (const char *const[]){__VA_ARGS__},                           \
			P440_LENGTHOF(((const char *const[]){__VA_ARGS__})))

typedef void (*Generator)(P440Writer *out);

static uint64_t state = 440;

static size_t
below(size_t limit)
{
	state = state * 6364136223846793005U + 1442695040888963407U;
	return (size_t) (state >> 33) % limit;
}

static void
put_one(P440Writer *out, const char *const *choices, size_t count)
{
	p440_put_string(out, choices[below(count)]);
}

/* Mostly alike, so that comparisons go deep; else at an edge of the code. */
static void
put_number(P440Writer *out)
{
	size_t kind = below(40);

	if (kind < 34)
		PUT_ONE(out, "0", "0", "1", "1", "2");
	else if (kind < 39)
		PUT_ONE(out, "007", "99", "159", "160", "199", "200", "9999", "10000");
	else
		for (size_t n = below(below(8) == 0 ? P440_MAX_VERSION : 30) + 1; n > 0;
			 n--)
			PUT_ONE(out, "9", "9", "9", "0", "1");
}

static void
put_release(P440Writer *out)
{
	if (below(10) == 0)
	{
		put_number(out);
		p440_put(out, '!');
	}
	put_number(out);
	for (size_t n = below(below(20) == 0 ? 70 : 3); n > 0; n--)
	{
		p440_put(out, '.');
		put_number(out);
	}
}

static void
put_public(P440Writer *out)
{
	static const char *const words[][4] = {{"a", "-Beta.", "rc", ".pre"},
										   {".post", ".post", "_REV", "-"},
										   {".dev", ".dev", "dev", "-dev-"}};

	put_release(out);
	for (size_t i = 0; i < P440_LENGTHOF(words); i++)
		if (below(3) == 0)
		{
			put_one(out, words[i], P440_LENGTHOF(words[i]));
			put_number(out);
		}
}

static void
put_version(P440Writer *out)
{
	put_public(out);
	for (const char *mark = "+"; below(4) == 0; mark = ".")
	{
		p440_put_string(out, mark);
		PUT_ONE(out, "a", "A0", "0a", "ab", "0", "1", "160", "01");
	}
}

static void
put_specifier(P440Writer *out)
{
	for (size_t n = below(below(50) == 0 ? 60 : 4); n > 0; n--)
	{
		size_t kind = below(4);

		if (kind < 2)
		{
			PUT_ONE(out, "<", "<=", ">", ">=", ">", "< ", "~=1.");
			put_public(out);
		}
		else if (kind == 2)
		{
			PUT_ONE(out, "==", "!=", "!=", "===");
			put_version(out);
		}
		else
		{
			PUT_ONE(out, "==", "!=", "!=");
			put_release(out);
			p440_put_string(out, ".*");
		}
		p440_put_string(out, n > 1 ? "," : "");
	}
}

static void
put_constraint(P440Writer *out)
{
	for (size_t n = below(3) + 1; n > 0; n--)
	{
		PUT_ONE(out, "^", "^", "~", "~= ", "", "=", "!=", ">=", "<", "* ");
		put_public(out);
		PUT_ONE(out, "", "", "", "", "", ".*", "+a");
		if (n > 1)
			PUT_ONE(out, ",", " ", " , ", ", ", "||");
	}
}

static void
put_requirement(P440Writer *out)
{
	PUT_ONE(out, "a", "Foo.bar-2", "a [ b , c_d ] ", "a[]");
	if (below(4) == 0)
		p440_put_string(out, "@ file:///a;b ");
	else
		put_specifier(out);
	PUT_ONE(out, "", ";extra=='a'",
			"; (os_name in \"x\" or '3'<python_version)");
}

static void
put_foreign(P440Writer *out)
{
	PUT_ONE(out, "1.2.3", "1.2.3", "2004", "v1.0", "release-0.7", "\"1_0");
	for (size_t n = below(3); n > 0; n--)
		PUT_ONE(out, "-rc.1", "-final", "p1", "d", "-83-g89149e7", "+b.5", "~",
				"-SNAPSHOT", "\xC2\xA0", "-dirty");
}

static void
put_marker(P440Writer *out)
{
	for (size_t n = below(3) + 1; n > 0; n--)
	{
		PUT_ONE(out, "python_version", "os.name", "extra", "'1.0'", "'\\x31'");
		PUT_ONE(out, "<", ">=", "==", "===", "~=", " in ", " not in ");
		PUT_ONE(out, "'1'", "'a'", "'1.*'", "platform_release", "extras");
		if (n > 1)
			PUT_ONE(out, " and ", " or ",
					" and (extra=='a' or os_name=='1') or ");
	}
}

static void
put_filename(P440Writer *out)
{
	PUT_ONE(out, "a-", "A.b_c-", "a-b-");
	put_version(out);
	PUT_ONE(out, ".zip", ".tar.gz", "-py2.7.egg", "-py3-none-any.whl",
			"-1b-py3.PY2.py3-a.b-c.whl");
}

static void
put_range(P440Writer *out)
{
	bool is_vers = below(2) == 0;

	p440_put_string(out, is_vers ? "vers:pypi/" : "");
	for (size_t n = below(4) + 1; n > 0; n--)
	{
		PUT_ONE(out, "<", "<=", ">", ">=", "!=", "=");
		put_version(out);
		if (n > 1 && is_vers)
			p440_put(out, '|');
		else if (n > 1)
			PUT_ONE(out, ",", " ", "||");
	}
}

static void
put_events(P440Writer *out)
{
	for (size_t n = below(6); n > 0; n--)
	{
		PUT_ONE(out, "0", "0", "1", "2", "3");
		put_version(out);
		PUT_ONE(out, ",", ",", ",", ",", "-NA,", ",00,,");
	}
}

static void
damage(char *text, size_t length)
{
	static const char bytes[] = "01.-_+!*,; avr=<>\x80\xFF";

	if (length > 0 && below(10) == 0)
		text[below(length)] = bytes[below(sizeof(bytes))];
}

/* A generator that made only valid text, or none, would prove little. */
static void
try_all(bool (*check)(const P440Span *), Generator first, Generator second)
{
	static char buffers[INVARIANT_TEXTS][ROOM];
	Generator generators[INVARIANT_TEXTS] = {first, second, put_version};
	int valid = 0;

	for (int round = 0; round < ROUNDS; round++)
	{
		P440Span texts[INVARIANT_TEXTS];

		for (int i = 0; i < INVARIANT_TEXTS; i++)
		{
			P440Writer out = P440_WRITER(buffers[i]);

			generators[i](&out);
			texts[i] = p440_written(&out);
			damage(buffers[i], p440_length(texts[i]));
		}
		valid += check_copies(check, texts);
	}
	CHECK(valid > ROUNDS / 10 && valid < ROUNDS);
}

static void
keys_read_back_and_order_as_fields_do(void)
{
	try_all(check_version, put_version, put_version);
}

static void
sets_agree_with_their_clauses(void)
{
	try_all(check_specifier, put_specifier, put_specifier);
}

static void
requirements_read_back(void)
{
	try_all(check_requirement, put_requirement, put_version);
}

static void
suggestions_are_valid_and_change_nothing_valid(void)
{
	try_all(check_repair, put_version, put_specifier);
	try_all(check_repair, put_foreign, put_foreign);
}

static void
translations_are_valid(void)
{
	try_all(check_translate, put_foreign, put_version);
	try_all(check_poetry, put_constraint, put_version);
}

static void
sort_keys_follow_the_order(void)
{
	try_all(check_legacy, put_version, put_version);
	try_all(check_legacy, put_foreign, put_version);
}

static void
metadata_is_read_consistently(void)
{
	try_all(check_marker, put_marker, put_version);
	try_all(check_overlap, put_marker, put_marker);
	try_all(check_filename, put_filename, put_foreign);
	try_all(check_line_repair, put_requirement, put_version);
}

static void
ranges_lie_apart_and_miss_nothing(void)
{
	try_all(check_range, put_range, put_version);
	try_all(check_osv, put_events, put_version);
	try_all(check_cast, put_specifier, put_version);
}

int
main(void)
{
	const char *seed = getenv("SEED");

	if (seed != NULL)
		state = strtoull(seed, NULL, 10);
	RUN(keys_read_back_and_order_as_fields_do);
	RUN(sets_agree_with_their_clauses);
	RUN(requirements_read_back);
	RUN(suggestions_are_valid_and_change_nothing_valid);
	RUN(translations_are_valid);
	RUN(sort_keys_follow_the_order);
	RUN(metadata_is_read_consistently);
	RUN(ranges_lie_apart_and_miss_nothing);
	return failed_checks > 0;
}
