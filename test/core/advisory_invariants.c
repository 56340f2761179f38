/*
 * advisory_invariants.c
 *	  The checks on advisories, and on specifiers as ranges.
 */
#include "core/advisory/osv.h"
#include "core/advisory/range_text.h"
#include "core/advisory/vers.h"
#include "core/base/buffer.h"
#include "core/base/host.h"
#include "core/specifier/sets.h"
#include "invariants.h"

static void
check_edge(P440Edge edge)
{
	P440Key key;

	HOLDS(edge.side != P440_AFTER_BUILDS && edge.side != P440_AFTER_EXACT);
	if (edge.version == NULL)
		return;
	key.length = edge.version->length;
	memcpy(key.bytes, edge.version->bytes, key.length);
	HOLDS(p440_version_fits(&key));
}

/* The URI of the ranges can be read, and holds each of them. */
static void
check_vers(const P440Range *ranges, size_t count)
{
	P440Affected given = {.finished_lists = 0};
	P440Affected read = {.finished_lists = 0};
	P440Writer text = {NULL, 0, 0};
	const P440Range *wider;
	size_t left;
	P440Error error;

	for (size_t i = 0; i < count; i++)
		p440_affected_add(&given, ranges[i].low, ranges[i].high);
	p440_vers_print(&text, &given);
	HOLDS(p440_range_text_parse(&read, p440_written(&text), &error));
	wider = p440_affected_finish(&read, &left);
	for (size_t i = 0; i < count; i++)
	{
		for (; left > 0 && p440_edge_compare(wider->high, ranges[i].high) < 0;
			 left--)
			wider++;
		HOLDS(left > 0 && p440_edge_compare(wider->low, ranges[i].low) <= 0);
	}
	p440_affected_discard(&given);
	p440_affected_discard(&read);
	p440_discard(&text);
}

/*
 * The ranges ascend, lie apart and can be stored.  Returns whether they cover
 * the text, or its suggestion; unknown if it has none.
 */
static P440Truth
finish(P440Affected *affected, P440Span text)
{
	size_t count;
	const P440Range *ranges = p440_affected_finish(affected, &count);
	P440Edge probe = {P440_BEFORE, p440_affected_name(affected, text)};
	bool covered = false;

	for (size_t i = 0; i < count; i++)
	{
		check_edge(ranges[i].low);
		check_edge(ranges[i].high);
		HOLDS(p440_edge_compare(ranges[i].low, ranges[i].high) < 0);
		HOLDS(i == 0 ||
			  p440_edge_compare(ranges[i - 1].high, ranges[i].low) < 0);
		covered |= probe.version != NULL &&
				   p440_edge_compare(ranges[i].low, probe) <= 0 &&
				   p440_edge_compare(probe, ranges[i].high) < 0;
	}
	check_vers(ranges, count);
	p440_affected_discard(affected);
	return probe.version != NULL ? p440_truth(covered) : P440_UNKNOWN;
}

/* A fuzz target's first text has no "|", so ";" stands for it. */
bool
check_range(const P440Span *texts)
{
	P440Affected affected = {.finished_lists = 0};
	P440Writer text = {NULL, 0, 0};
	P440Error error;
	bool valid;

	p440_append(&text, texts[0]);
	for (size_t i = 0; i < text.length; i++)
		if (text.data[i] == ';')
			text.data[i] = '|';
	valid = p440_range_text_parse(&affected, p440_written(&text), &error);
	if (!valid)
		check_error(p440_written(&text), &error);
	finish(&affected, texts[1]);
	p440_discard(&text);
	return valid;
}

/*
 * Each event is a byte that picks its kind, a bound and ",".  An empty one ends
 * a range.  Like a host, this stops at the first error.
 */
static bool
read_events(P440Osv *entry, P440Span in, P440OsvType type)
{
	while (!p440_is_empty(in))
	{
		P440Span bound = p440_take_until(&in, ',');
		P440Error error;
		size_t kind;

		if (p440_is_empty(bound))
		{
			if (!p440_osv_end_range(entry))
				return false;
			continue;
		}
		kind = (uint8_t) *bound.start++ % P440_LENGTHOF(p440_osv_events);
		if (!p440_osv_add_event(entry, type, p440_osv_events[kind].kind, bound,
								&error))
		{
			check_error(bound, &error);
			return false;
		}
	}
	return true;
}

/*
 * The second text is covered, as listed or as last_affected.  The length of
 * the third picks which, and how bounds are read.
 */
bool
check_osv(const P440Span *texts)
{
	size_t mode = p440_length(texts[2]) % 4;
	P440Osv entry = {.repairs_nothing = mode == 3};
	P440OsvType type = mode == 2 ? P440_OSV_SEMVER : P440_OSV_ECOSYSTEM;
	P440Error ignored;
	bool is_named;

	if (!read_events(&entry, texts[0], type))
	{
		p440_affected_discard(&entry.affected);
		return false;
	}
	is_named = mode == 0 ? p440_osv_add_event(&entry, type, P440_THROUGH,
											  texts[1], &ignored)
						 : p440_osv_add_listed(&entry, texts[1]);
	is_named &= p440_osv_end_range(&entry) || mode != 0;
	p440_osv_apply(&entry);
	HOLDS(finish(&entry.affected, texts[1]) != P440_FALSE || !is_named);
	return true;
}

/* The ranges of a specifier hold what it admits, and but for === no more. */
bool
check_cast(const P440Span *texts)
{
	P440Affected affected = {.finished_lists = 0};
	P440Specifier specifier;
	P440Error error;
	P440Truth covered;
	P440Key key;

	if (!p440_specifier_parse(texts[0], &specifier, &error))
		return false;
	p440_affected_add_specifier(&affected, specifier);
	covered = finish(&affected, texts[1]);
	if (p440_version_parse(texts[1], &key, &error))
		HOLDS(p440_matches(key.bytes, key.length, specifier)
				  ? covered == P440_TRUE
				  : covered == P440_FALSE ||
						p440_specifier_has(specifier, P440_FLAG_ARBITRARY));
	p440_free((void *) specifier.bytes);
	return true;
}
