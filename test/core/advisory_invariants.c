/*
 * advisory_invariants.c
 *	  The checks on advisories, and on specifiers as ranges.
 */
#include "core/advisory/osv.h"
#include "core/advisory/range_text.h"
#include "core/base/buffer.h"
#include "core/base/host.h"
#include "core/specifier/sets.h"
#include "invariants.h"

static void
check_edge(P440Edge edge)
{
	P440Key key;

	HOLDS(edge.side != P440_AFTER_BUILDS);
	if (edge.version == NULL)
		return;
	key.length = edge.version->length;
	memcpy(key.bytes, edge.version->bytes, key.length);
	HOLDS(p440_version_fits(&key));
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
	p440_affected_discard(affected);
	return probe.version != NULL ? p440_truth(covered) : P440_UNKNOWN;
}

/* A fuzz target's first text has no "|", so ";" stands for it. */
bool
check_range(const P440Span *texts)
{
	P440Affected affected = {.last_named = NULL};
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

/* Each event is a byte that picks its kind, a bound and ",". */
bool
check_osv(const P440Span *texts)
{
	P440Affected affected = {.last_named = NULL};
	bool valid = true;

	for (P440Span in = texts[0]; !p440_is_empty(in);)
	{
		size_t kind = (uint8_t) *in.start++ % P440_LENGTHOF(p440_osv_events);
		P440Span bound = p440_take_until(&in, ',');
		P440Error error;

		if (!p440_osv_add_event(&affected, p440_osv_events[kind].kind, bound,
								&error))
		{
			check_error(bound, &error);
			valid = false;
		}
	}
	valid &= p440_osv_end_range(&affected);
	p440_osv_add_listed(&affected, texts[1]);
	HOLDS(finish(&affected, texts[1]) != P440_FALSE);
	return valid;
}

/* The ranges of a specifier hold what it admits, and but for === no more. */
bool
check_cast(const P440Span *texts)
{
	P440Affected affected = {.last_named = NULL};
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
