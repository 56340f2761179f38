/*
 * unit.c
 *	  The core's building blocks, on examples and at their edges.
 */
#include "../check.h"
#include "core/base/host.h"
#include "core/base/paste.h"
#include "core/base/pattern.h"
#include "core/specifier/sets.h"
#include "model.h"

static bool
is_text(const P440Writer *out, const char *expected)
{
	return p440_same_text(p440_written(out), p440_cstring(expected));
}

static bool
is_stored_as(const char *version, const char *bytes)
{
	P440Key key;
	P440Error error;

	return p440_version_parse(p440_cstring(version), &key, &error) &&
		   key.length == strlen(bytes) &&
		   memcmp(key.bytes, bytes, key.length) == 0;
}

/* The code of "digits" prints as them, and sorts just before the next one. */
static void
check_number(const char *digits, const char *next_digits)
{
	uint8_t code[P440_MAX_VERSION], next[P440_MAX_VERSION];
	char printed[P440_MAX_VERSION];
	P440Writer out = P440_WRITER(printed);
	uint8_t *end = p440_number_encode(code, p440_cstring(digits));

	CHECK(p440_number_skip(code) == end &&
		  p440_number_print(&out, code) == end);
	CHECK(is_text(&out, digits) && (size_t) (end - code) <= strlen(digits));
	for (const uint8_t *byte = code; byte < end; byte++)
		CHECK(*byte >= P440_NUMBER_BASE && *byte < P440_TAG_HIGH);

	p440_number_increment(next, code);
	out.length = 0;
	p440_number_print(&out, next);
	CHECK(is_text(&out, next_digits));
	CHECK(memcmp(code, next, (size_t) (end - code)) < 0);
}

static void
small_numbers_count_up(void)
{
	char digits[16], next[16];

	for (int n = 0; n < 120000 && failed_checks == 0; n++)
	{
		(void) snprintf(digits, sizeof(digits), "%d", n);
		(void) snprintf(next, sizeof(next), "%d", n + 1);
		check_number(digits, next);
	}
}

static void
numbers_carry_at_every_length(void)
{
	char nines[P440_MAX_VERSION + 1] = "", power[P440_MAX_VERSION + 1] = "1";

	for (int n = 1; n < P440_MAX_VERSION && failed_checks == 0; n++)
	{
		nines[n - 1] = '9';
		power[n] = '0';
		check_number(nines, power);
	}
}

static void
keys_are_as_documented(void)
{
	CHECK(is_stored_as("1.0.dev3", "\x21\x01\x23\x09"));
	CHECK(is_stored_as("1.0rc1", "\x21\x04\x21\x09"));
	CHECK(is_stored_as("1.0.0", "\x21\x0A"));
	CHECK(is_stored_as("1.0+ab.5", "\x21\x11\x61\x62\x11\xFE\x25\x09"));
	CHECK(is_stored_as("1.0.post2", "\x21\x12\x22\x09"));
	CHECK(is_stored_as("2024.12", "\xCA\x38\x2C\x08"));
	CHECK(is_stored_as("20240131", "\xF3\x34\x38\x21\x3F\x08"));
	CHECK(is_stored_as("1!0.5", "\xFE\x21\x20\x25\x08"));
	CHECK(is_stored_as("1.0.0.0.0.0.0.0.0", "\x21\x09\x08"));
}

static void
the_model_follows_the_standard(void)
{
	static const char *const chain[] = {
		"1.dev0",  "1.0a1",  "1.0a2.dev4",     "1.0a12",    "1.0b2.post3",
		"1.0rc1",  "1.0",    "1.0+ab",         "1.0+abc.5", "1.0+5",
		"1.0+5.a", "1.0+10", "1.0.post4.dev3", "1.0.post4", "1.0.15",
		"1.10",    "1!0.1"};

	for (size_t i = 0; i < P440_LENGTHOF(chain); i++)
		for (size_t j = 0; j < P440_LENGTHOF(chain); j++)
			CHECK(model_compare(chain[i], chain[j]) == (i > j) - (i < j));
}

/* Local labels of one-digit segments make the longest keys. */
static void
the_densest_version_fits_its_buffer(void)
{
	char text[4 * P440_MAX_VERSION] = "1+";
	P440Span endless = p440_span(text, sizeof(text));
	P440Key key;
	P440Error error;

	for (size_t i = 2; i < sizeof(text); i++)
		text[i] = i % 2 == 0 ? '1' : '.';
	CHECK(p440_version_parse(p440_span(text, P440_MAX_VERSION - 1), &key,
							 &error));
	CHECK(!p440_version_scan(&endless, &key, &error) &&
		  error.kind == P440_VERSION_TOO_LONG);
}

static bool
starts_at(const char *text, const char *version, bool exactly)
{
	P440Specifier specifier;
	P440Error error;
	P440Key bound;
	bool exact;

	if (!p440_specifier_parse(p440_cstring(text), &specifier, &error))
		return false;
	exact = p440_cut_round_down(&bound, p440_hull(specifier).low);
	p440_free((void *) specifier.bytes);
	return exact == exactly &&
		   p440_version_is_spelled(&bound, p440_cstring(version));
}

static void
cuts_are_the_least_version_where_there_is_one(void)
{
	CHECK(starts_at("", "0.dev0", true));
	CHECK(starts_at("==1.2.*", "1.2.dev0", true));
	CHECK(starts_at(">1.2a1", "1.2a2.dev0", true));
	CHECK(starts_at(">1.2.dev1", "1.2.dev2", true));
	CHECK(starts_at(">1.2.post1", "1.2.post2.dev0", true));
	CHECK(starts_at(">=1.2,!=1.2", "1.2.post0.dev0", true));
	CHECK(starts_at(">1.2", "1.2", false));
}

static void
patterns_match_whole_words_and_capture(void)
{
	char buffer[16];
	P440Writer out = P440_WRITER(buffer);
	P440Span in = p440_cstring("-Beta_12d.x");

	CHECK(!p440_pattern_accept(&in, "~(b)") && *in.start == '-');
	CHECK(p440_pattern_rewrite(&in, "~(b|beta)~#@/", "b#.#", &out));
	CHECK(is_text(&out, "b12.4") && p440_pattern_accept(&in, ".x$"));
}

static void
broken_utf8_reads_as_a_replacement(void)
{
	P440Span in = p440_cstring("\xEF\xBB\xBF\x80\xE2\x80");

	CHECK(p440_utf8_next(&in) == 0xFEFF);
	while (!p440_is_empty(in))
		CHECK(p440_utf8_next(&in) == P440_REPLACEMENT_CHARACTER);
}

int
main(void)
{
	RUN(small_numbers_count_up);
	RUN(numbers_carry_at_every_length);
	RUN(keys_are_as_documented);
	RUN(the_model_follows_the_standard);
	RUN(the_densest_version_fits_its_buffer);
	RUN(cuts_are_the_least_version_where_there_is_one);
	RUN(patterns_match_whole_words_and_capture);
	RUN(broken_utf8_reads_as_a_replacement);
	return failed_checks > 0;
}
