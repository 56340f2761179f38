/*
 * invariants.c
 *	  The checks on versions, specifiers, requirements and legacy text.
 */
#include "invariants.h"

#include <stdio.h>
#include <stdlib.h>

#include "core/base/host.h"
#include "core/base/pattern.h"
#include "core/legacy/legacy.h"
#include "core/legacy/packagers.h"
#include "core/legacy/poetry.h"
#include "core/legacy/repair.h"
#include "core/sort_key/sort_key.h"
#include "core/legacy/translate.h"
#include "core/metadata/name.h"
#include "core/metadata/requirement.h"
#include "core/specifier/intersection.h"
#include "core/specifier/sets.h"
#include "core/specifier/simplify.h"
#include "core/version/abbreviate.h"
#include "model.h"

typedef char Normal[P440_MAX_VERSION + 1];

static const P440Span *current;

_Noreturn void
breach(const char *file, int line, const char *condition)
{
	(void) fprintf(stderr, "%s:%d: %s\n", file, line, condition);
	for (int i = 0; i < INVARIANT_TEXTS; i++)
		(void) fprintf(stderr, "  text %d: \"%.*s\"\n", i,
					   (int) p440_length(current[i]), current[i].start);
	abort();
}

bool
check_copies(bool (*check)(const P440Span *), const P440Span *texts)
{
	P440Span copies[INVARIANT_TEXTS];
	bool valid;

	for (int i = 0; i < INVARIANT_TEXTS; i++)
	{
		size_t length = p440_length(texts[i]);

		copies[i] = p440_span(
			memcpy(p440_alloc(length), texts[i].start, length), length);
	}
	current = texts;
	valid = check(copies);
	for (int i = 0; i < INVARIANT_TEXTS; i++)
		p440_free((void *) copies[i].start);
	return valid;
}

static int
sign(int value)
{
	return (value > 0) - (value < 0);
}

static bool
same_key(const P440Key *a, const P440Key *b)
{
	return a->length == b->length && memcmp(a->bytes, b->bytes, a->length) == 0;
}

void
check_error(P440Span text, const P440Error *error)
{
	HOLDS(error->kind != P440_SYNTAX ||
		  (error->at >= text.start && error->at <= text.end));
	HOLDS(error->until == NULL ||
		  (error->until >= error->at && error->until <= text.end));
}

/* Print a key, which must read again as the same bytes. */
static void
round_trip(const P440Key *key, Normal normal)
{
	P440Writer out = {normal, P440_MAX_VERSION, 0};
	P440Key again;
	P440Error error;

	p440_version_print(&out, key->bytes, key->length);
	HOLDS(!p440_overflowed(&out));
	normal[out.length] = '\0';
	HOLDS(p440_version_parse(p440_written(&out), &again, &error));
	HOLDS(same_key(key, &again));
}

static bool
read_version(P440Span text, P440Key *key, Normal normal)
{
	P440Error error;

	if (!p440_version_parse(text, key, &error))
	{
		check_error(text, &error);
		return false;
	}
	round_trip(key, normal);
	return true;
}

static bool
abbreviations_agree(const P440Key *a, const P440Key *b, const uint8_t *around,
					int order)
{
	P440Pivot pivot;
	uint64_t x, y;

	p440_pivot_set(&pivot, around);
	x = p440_abbreviate(a->bytes, &pivot);
	y = p440_abbreviate(b->bytes, &pivot);
	return x == y ? order == 0 || !p440_abbreviation_is_whole(x)
				  : order == (x > y ? 1 : -1);
}

bool
check_version(const P440Span *texts)
{
	P440Key a, b, pivot;
	Normal a_text, b_text;
	P440Error error;
	size_t body;
	int order;

	if (!read_version(texts[0], &a, a_text))
		return false;
	if (!read_version(texts[1], &b, b_text))
		return true;

	order = model_compare(a_text, b_text);
	HOLDS(sign(p440_key_compare(a.bytes, b.bytes)) == order);

	HOLDS(abbreviations_agree(&a, &b, a.bytes, order));
	HOLDS(abbreviations_agree(&a, &b, b.bytes, order));
	if (p440_version_parse(texts[2], &pivot, &error))
		HOLDS(abbreviations_agree(&a, &b, pivot.bytes, order));

	body = p440_key_body_within(a.bytes, a.length);
	HOLDS(body == p440_key_body_length(a.bytes));
	HOLDS((order == 0) == (body == p440_key_body_length(b.bytes) &&
						   memcmp(a.bytes, b.bytes, body) == 0));
	return true;
}

static void
release(P440Specifier specifier)
{
	p440_free((void *) specifier.bytes);
}

static void
check_stored(P440Specifier specifier)
{
	P440Specifier again;
	P440Error error;

	HOLDS(p440_specifier_parse(p440_specifier_text(specifier), &again, &error));
	HOLDS(again.length == specifier.length &&
		  memcmp(again.bytes, specifier.bytes, again.length) == 0);
	release(again);
	for (const uint8_t *cut = p440_first_cut(specifier); !p440_is_top(cut);
		 cut = p440_next_cut(cut))
		HOLDS(p440_key_compare(cut, p440_next_cut(cut)) < 0);
}

static bool
read_specifier(P440Span text, P440Specifier *specifier)
{
	P440Error error;

	if (!p440_specifier_parse(text, specifier, &error))
	{
		check_error(text, &error);
		return false;
	}
	check_stored(*specifier);
	return true;
}

/* Membership, which must be that of every clause, and within the bounds. */
static bool
admits(P440Specifier specifier, const P440Key *key)
{
	bool matches = p440_matches(key->bytes, key->length, specifier);
	bool by_clauses = true;
	P440Span clauses = p440_specifier_text(specifier);
	P440Hull hull = p440_hull(specifier);
	P440Clause clause;
	P440Interval interval;
	P440Key bound;
	Normal normal;

	round_trip(key, normal);
	while (p440_clause_next(&clauses, &clause))
	{
		p440_clause_interval(&clause, &interval);
		by_clauses &=
			clause.op == P440_ARBITRARY
				? p440_clause_is_spelled(&clause, p440_cstring(normal))
				: p440_interval_contains(&interval, key->bytes) !=
					  (clause.op == P440_NOT_EQUAL);
	}
	HOLDS(matches == by_clauses);
	HOLDS(matches == p440_text_matches(p440_cstring(normal), specifier));
	if (!matches)
		return false;

	p440_cut_round_down(&bound, hull.low);
	round_trip(&bound, normal);
	HOLDS(p440_key_compare(bound.bytes, key->bytes) <= 0);
	p440_cut_round_up(&bound, hull.high);
	round_trip(&bound, normal);
	HOLDS(p440_key_compare(bound.bytes, key->bytes) >= 0);
	return true;
}

static void
check_pair(P440Specifier a, P440Specifier b, const P440Key *key)
{
	bool in_a = admits(a, key);
	bool in_b = admits(b, key);
	P440Specifier both;

	HOLDS(p440_overlaps(a, b) == p440_overlaps(b, a));
	HOLDS(!(in_a && in_b) || p440_overlaps(a, b));
	HOLDS(!(in_a && !in_b) || !p440_is_subset(a, b));
	if (!p440_specifier_intersect(a, b, &both))
	{
		HOLDS(p440_length(p440_specifier_text(a)) +
				  p440_length(p440_specifier_text(b)) >=
			  P440_MAX_SPECIFIER);
		return;
	}
	check_stored(both);
	HOLDS(p440_specifier_absorbs(both, a) && p440_specifier_absorbs(both, b));
	HOLDS(p440_specifier_absorbs(a, b) ==
		  p440_same_text(p440_specifier_text(a), p440_specifier_text(both)));
	HOLDS(admits(both, key) == (in_a && in_b));
	HOLDS(p440_is_satisfiable(both) == p440_overlaps(a, b));
	HOLDS(p440_is_subset(both, a) && p440_is_subset(both, b));
	HOLDS(p440_is_subset(a, both) == p440_is_subset(a, b));
	release(both);
}

static bool
means_the_same(P440Specifier a, P440Specifier b)
{
	return p440_is_subset(a, b) && p440_is_subset(b, a) &&
		   p440_specifier_has(a, P440_FLAG_PRERELEASES) ==
			   p440_specifier_has(b, P440_FLAG_PRERELEASES);
}

/* Each try parses the rest again, so only this many clauses are tried. */
#define CLAUSES_TRIED 8

static void
check_none_can_go(P440Specifier specifier)
{
	P440Span text = p440_specifier_text(specifier);
	P440Span rest = text;
	P440Writer out = {p440_alloc(p440_length(text)), p440_length(text), 0};

	for (int i = 0; i < CLAUSES_TRIED && !p440_is_empty(rest); i++)
	{
		P440Span dropped = p440_take_until(&rest, ',');
		P440Specifier others;
		P440Error error;

		out.length = 0;
		p440_put_span(&out, (P440Span){text.start, dropped.start});
		p440_put_span(&out, rest);
		HOLDS(p440_specifier_parse(p440_written(&out), &others, &error));
		HOLDS(!means_the_same(specifier, others));
		release(others);
	}
	p440_free(out.data);
}

static void
check_simplified(P440Specifier specifier)
{
	P440Specifier simple = p440_specifier_simplify(specifier);
	P440Key pin, again;
	bool is_pinned = p440_pin(specifier, &pin);

	check_stored(simple);
	HOLDS(means_the_same(specifier, simple));
	check_none_can_go(simple);
	HOLDS(p440_pin(simple, &again) == is_pinned);
	if (is_pinned)
		HOLDS(admits(specifier, &pin) &&
			  p440_key_compare(pin.bytes, again.bytes) == 0);
	release(simple);
}

/* Two specifiers and a version. */
bool
check_specifier(const P440Span *texts)
{
	P440Specifier a, b;
	P440Key key;
	Normal normal;

	if (!read_specifier(texts[0], &a))
		return false;
	check_simplified(a);
	if (read_specifier(texts[1], &b))
	{
		if (read_version(texts[2], &key, normal))
			check_pair(a, b, &key);
		else
			HOLDS(!p440_text_matches(texts[2], a) ||
				  p440_specifier_has(a, P440_FLAG_ARBITRARY) ||
				  p440_is_empty(p440_specifier_text(a)));
		release(b);
	}
	release(a);
	return true;
}

static void
put_part(P440Writer *out, const char *before, P440Span part, const char *after)
{
	if (p440_is_empty(part))
		return;
	p440_put_string(out, before);
	p440_put_span(out, part);
	p440_put_string(out, after);
}

bool
check_requirement(const P440Span *texts)
{
	P440Requirement a, b;
	P440Error error;
	P440Writer out = {NULL, p440_length(texts[0]) + P440_MAX_SPECIFIER + 16, 0};

	if (!p440_requirement_parse(texts[0], &a, &error))
	{
		check_error(texts[0], &error);
		return false;
	}
	check_stored(a.specifier);

	out.data = p440_alloc(out.room);
	put_part(&out, "", a.name, "");
	put_part(&out, "[", a.extras, "]");
	put_part(&out, "(", p440_specifier_text(a.specifier), ")");
	put_part(&out, "@", a.url, " ");
	put_part(&out, ";", a.marker, "");
	HOLDS(p440_requirement_parse(p440_written(&out), &b, &error));
	HOLDS(p440_same_text(a.name, b.name) && p440_same_text(a.url, b.url) &&
		  p440_same_text(a.marker, b.marker));
	HOLDS(p440_same_text(p440_specifier_text(a.specifier),
						 p440_specifier_text(b.specifier)));
	while (!p440_is_empty(a.extras))
		HOLDS(p440_same_text(p440_next_extra(&a.extras),
							 p440_next_extra(&b.extras)));

	out.length = 0;
	p440_name_normalize(&out, a.name);
	HOLDS(out.length <= p440_length(a.name));
	p440_free(out.data);
	release(a.specifier);
	release(b.specifier);
	return true;
}

/* A suggestion is valid, and for valid text it is that text. */
bool
check_repair(const P440Span *texts)
{
	P440Key key, suggested;
	P440Specifier specifier, repaired;
	Normal normal;
	bool valid = read_version(texts[0], &key, normal);
	bool found = p440_version_suggest(texts[0], &suggested);

	HOLDS(!valid || (found && same_key(&key, &suggested)));
	if (found)
		round_trip(&suggested, normal);

	if (!p440_specifier_suggest(texts[1], &repaired))
	{
		HOLDS(!read_specifier(texts[1], &specifier));
		return found;
	}
	check_stored(repaired);
	if (read_specifier(texts[1], &specifier))
	{
		HOLDS(p440_same_text(p440_specifier_text(specifier),
							 p440_specifier_text(repaired)));
		release(specifier);
	}
	release(repaired);
	return found;
}

bool
check_translate(const P440Span *texts)
{
	static const P440Translator schemes[] = {p440_from_semver, p440_from_olson,
											 p440_from_git};
	bool any = false;

	for (size_t i = 0; i < P440_LENGTHOF(schemes); i++)
	{
		char debian[P440_PACKAGER_ROOM];
		P440Writer out = P440_WRITER(debian);
		P440Key key;
		P440Parts parts;
		Normal normal;

		if (!schemes[i](texts[0], &key))
			continue;
		any = true;
		round_trip(&key, normal);
		parts = p440_key_split(key.bytes, key.length);
		HOLDS(!p440_to_debian(&out, &parts) || !p440_overflowed(&out));
		if (schemes[i] == p440_from_semver)
		{
			P440Span rest = texts[0];

			p440_pattern_accept(&rest, "#.#.#");
			HOLDS(p440_key_is_prerelease(key.bytes) == p440_accept(&rest, '-'));
		}
	}
	return any;
}

/* A translation is valid, and is a constraint that Poetry reads the same. */
bool
check_poetry(const P440Span *texts)
{
	P440Specifier specifier, again;
	P440Span text;

	if (!p440_from_poetry(texts[0], &specifier))
		return false;
	check_stored(specifier);
	HOLDS(!p440_contains(texts[0], '|'));
	text = p440_specifier_text(specifier);
	HOLDS(p440_from_poetry(p440_is_empty(text) ? p440_cstring("*") : text,
						   &again));
	HOLDS(p440_same_text(text, p440_specifier_text(again)));
	release(again);
	release(specifier);
	return true;
}

/* Keys fit their room, and the sort key orders valid versions as they are. */
bool
check_legacy(const P440Span *texts)
{
	static const P440KeyMaker schemes[] = {
		p440_strict_key,     p440_loose_key,    p440_pep386_key,
		p440_setuptools_key, p440_hastings_key, p440_labianca_key,
		p440_callahan_key,   p440_sort_key};
	uint8_t bytes[2][P440_LEGACY_ROOM];
	size_t lengths[2] = {0, 0};
	Normal normals[2];
	bool valid[2];
	int order;

	for (int i = 0; i < 2; i++)
	{
		uint8_t *end = NULL;
		P440Key key;

		if (p440_length(texts[i]) > P440_MAX_VERSION)
			return false;
		for (size_t s = 0; s < P440_LENGTHOF(schemes); s++)
		{
			end = schemes[s](bytes[i], texts[i]);
			HOLDS(end == NULL || end <= bytes[i] + P440_LEGACY_ROOM);
		}
		if (end == NULL)
			return false;
		lengths[i] = (size_t) (end - bytes[i]);
		valid[i] = read_version(texts[i], &key, normals[i]);
	}

	order = sign(memcmp(bytes[0], bytes[1], lengths[lengths[0] > lengths[1]]));
	if (valid[0] && valid[1])
		HOLDS(order == model_compare(normals[0], normals[1]));
	else if (valid[0] || valid[1])
		HOLDS(order == valid[0] - valid[1]);
	return valid[0];
}
