/*
 * affected.c
 *	  Collecting ranges, settling their edges and merging them.
 */
#include "affected.h"

#include <stdlib.h>

#include "core/base/buffer.h"
#include "core/base/host.h"
#include "core/legacy/repair.h"
#include "core/specifier/ceiling.h"

/* A key up to its local label, or to its END. */
static P440Span
public_part(const P440Named *version)
{
	size_t length = p440_key_body_within(version->bytes, version->length);
	const uint8_t *label = memchr(version->bytes, P440_TAG_LOCAL, length);

	return p440_span((const char *) version->bytes,
					 label != NULL ? (size_t) (label - version->bytes)
								   : length);
}

static void
note_build(P440Releases *releases, const P440Named *version)
{
	P440Span release = public_part(version);

	if (*release.end != P440_TAG_LOCAL)
		return;
	P440_PUSH(&releases->spans, release);
	releases->is_sorted = false;
}

static bool
has_release(P440Releases *releases, const P440Named *version)
{
	size_t count = P440_COUNT(&releases->spans, P440Span);
	P440Span release;

	if (count == 0)
		return false;
	p440_check_cancel();
	if (!releases->is_sorted)
		p440_sort(releases->spans.data, count, sizeof(P440Span),
				  p440_span_order);
	releases->is_sorted = true;
	release = public_part(version);
	return bsearch(&release, releases->spans.data, count, sizeof(P440Span),
				   p440_span_order) != NULL;
}

P440Named *
p440_affected_keep(P440Affected *affected, const P440Key *key)
{
	P440Named *named =
		p440_arena_take(&affected->named, sizeof(P440Named) + key->length);

	p440_check_cancel();
	named->length = key->length;
	named->as_start = named->as_last = named;
	memcpy(named->bytes, key->bytes, key->length);
	note_build(&affected->with_builds, named);
	return named;
}

static bool
is_before_label(char c)
{
	return c != '+' && c != '%';
}

/* That is so if what comes before its "+" gets none from a repair. */
static bool
has_written_label(P440Span text)
{
	P440Span head = p440_take(&text, is_before_label);
	P440Key key;

	return !p440_is_empty(text) && p440_version_suggest(head, &key) &&
		   memchr(key.bytes, P440_TAG_LOCAL, key.length) == NULL;
}

/* A repair may leave numbers in the label: 2018-04-22b is 2018.4+22b. */
static bool
parse_with_dots(P440Span text, P440Key *key)
{
	char dotted[P440_MAX_VERSION];
	P440Writer out = P440_WRITER(dotted);
	P440Error ignored;

	for (const char *at = text.start; at < text.end; at++)
		if (p440_is_alnum(*at))
			p440_put(&out, *at);
		else if (at > text.start && p440_is_alnum(at[-1]))
			p440_put(&out, '.');
	return p440_version_parse(p440_written(&out), key, &ignored);
}

const P440Named *
p440_affected_name(P440Affected *affected, P440Span text)
{
	P440Named *named;
	P440Error ignored;
	P440Key key;

	p440_check_cancel();
	if (p440_version_parse(text, &key, &ignored))
		return p440_affected_keep(affected, &key);
	if (!p440_version_suggest(text, &key))
		return NULL;

	named = p440_affected_keep(affected, &key);
	if (*public_part(named).end != P440_TAG_LOCAL || has_written_label(text))
		return named;
	named->as_start = p440_affected_release(affected, named);
	if (parse_with_dots(text, &key) &&
		p440_key_compare(key.bytes, named->bytes) > 0)
		named->as_last = p440_affected_keep(affected, &key);
	return named;
}

const P440Named *
p440_affected_bound(P440Affected *affected, P440Span text, P440Error *error)
{
	const P440Named *named = p440_affected_name(affected, text);
	P440Key key;

	if (named == NULL && !p440_version_parse(text, &key, error) &&
		error->kind == P440_SYNTAX)
		p440_unexpected_text(
			error, text, "The bound is not a version, and has no suggestion.");
	return named;
}

void
p440_affected_spare(P440Affected *affected, const P440Named *version)
{
	note_build(&affected->with_fixes, version);
}

bool
p440_affected_has_fixed_build(P440Affected *affected, const P440Named *version)
{
	return has_release(&affected->with_fixes, version);
}

const P440Named *
p440_affected_release(P440Affected *affected, const P440Named *version)
{
	P440Parts parts = p440_key_split(version->bytes, version->length);
	P440Key key;

	if (!p440_has_local(&parts))
		return version;
	p440_key_finish(&key, p440_key_copy(&key, &parts, parts.local),
					parts.dropped_zeros);
	return p440_affected_keep(affected, &key);
}

P440Edge
p440_affected_widen(P440Affected *affected, P440Edge edge)
{
	P440Parts parts;
	P440Key cut;

	if ((edge.side != P440_AFTER_EXACT && edge.side != P440_AFTER_BUILDS) ||
		has_release(edge.side == P440_AFTER_EXACT ? &affected->with_builds
												  : &affected->with_fixes,
					edge.version))
		return edge;

	/* The bound reads best with the zeros that the advisory wrote. */
	parts = p440_key_split(edge.version->bytes, edge.version->length);
	p440_cut_after_locals(&cut, &parts);
	p440_key_finish(&cut, cut.bytes + cut.length - 1, parts.dropped_zeros);
	return (P440Edge){P440_BEFORE, p440_affected_keep(affected, &cut)};
}

int
p440_edge_compare(P440Edge a, P440Edge b)
{
	int order = a.version != NULL && b.version != NULL
					? p440_key_compare(a.version->bytes, b.version->bytes)
					: 0;

	return order != 0 ? order : (int) a.side - (int) b.side;
}

void
p440_affected_add(P440Affected *affected, P440Edge low, P440Edge high)
{
	P440Range range = {low, high, affected->ranges.length};

	p440_check_cancel();
	if (p440_edge_compare(low, high) < 0)
		P440_PUSH(&affected->ranges, range);
}

void
p440_affected_add_exact(P440Affected *affected, const P440Named *version)
{
	p440_affected_add(affected, (P440Edge){P440_BEFORE, version},
					  (P440Edge){P440_AFTER_EXACT, version});
}

static P440Edge
before_ceiling(P440Affected *affected, P440Key *cut)
{
	if (!p440_cut_ceiling(cut))
		return P440_OPEN_END;
	return (P440Edge){P440_BEFORE, p440_affected_keep(affected, cut)};
}

static P440Edge
edge_of_cut(P440Affected *affected, const uint8_t *cut)
{
	size_t length = p440_key_body_length(cut);
	P440Key key;

	memcpy(key.bytes, cut, length);
	if (cut[length - 1] == P440_TAG_BEFORE_LOCALS)
	{
		p440_key_finish(&key, key.bytes + length - 1, 0);
		return (P440Edge){P440_AFTER, p440_affected_keep(affected, &key)};
	}
	p440_key_finish(&key, key.bytes + length, 0);
	return before_ceiling(affected, &key);
}

void
p440_affected_add_specifier(P440Affected *affected, P440Specifier specifier)
{
	for (const uint8_t *cut = p440_first_cut(specifier); !p440_is_top(cut);)
	{
		P440Edge low = edge_of_cut(affected, cut);

		cut = p440_next_cut(cut);
		p440_affected_add(affected, low, edge_of_cut(affected, cut));
		if (!p440_is_top(cut))
			cut = p440_next_cut(cut);
	}
}

static P440Edge
settle(P440Affected *affected, P440Edge edge)
{
	edge = p440_affected_widen(affected, edge);
	if (edge.side == P440_AFTER_EXACT || edge.side == P440_AFTER_BUILDS)
		edge.side = P440_AFTER;
	if (edge.side == P440_BEFORE &&
		p440_key_compare(edge.version->bytes, p440_bottom) == 0)
		return P440_OPEN_START;
	return edge;
}

/* Of equal bounds the first added is kept, whatever the sort does with ties. */
static int
by_low_edge(const void *a, const void *b)
{
	const P440Range *x = a;
	const P440Range *y = b;
	int order = p440_edge_compare(x->low, y->low);

	return order != 0 ? order : p440_order(x->position, y->position);
}

static size_t
merge(P440Range *ranges, size_t count)
{
	size_t kept = 0;

	p440_sort(ranges, count, sizeof(P440Range), by_low_edge);
	for (const P440Range *range = ranges; range < ranges + count; range++)
	{
		p440_check_cancel();
		if (p440_edge_compare(range->low, range->high) >= 0)
			continue;
		if (kept == 0 ||
			p440_edge_compare(range->low, ranges[kept - 1].high) > 0)
			ranges[kept++] = *range;
		else if (p440_edge_compare(range->high, ranges[kept - 1].high) > 0)
			ranges[kept - 1].high = range->high;
	}
	return kept;
}

P440Range *
p440_affected_merge(P440Affected *affected, size_t *count)
{
	P440Range *ranges;

	p440_reserve(&affected->ranges, 0);
	ranges = (P440Range *) affected->ranges.data;
	*count = P440_COUNT(&affected->ranges, P440Range);
	for (P440Range *range = ranges; range < ranges + *count; range++)
	{
		p440_check_cancel();
		range->low = settle(affected, range->low);
		range->high = settle(affected, range->high);
	}
	*count = merge(ranges, *count);
	return ranges;
}

const P440Range *
p440_affected_finish(P440Affected *affected, size_t *count)
{
	P440Range *ranges = p440_affected_merge(affected, count);

	for (P440Range *range = ranges; range < ranges + *count; range++)
	{
		const P440Named *end = range->high.version;
		P440Key cut;

		if (end == NULL)
			continue;
		p440_check_cancel();
		cut.length = end->length;
		memcpy(cut.bytes, end->bytes, end->length);
		if (!p440_version_fits(&cut))
			range->high = before_ceiling(affected, &cut);
	}
	*count = merge(ranges, *count);
	return ranges;
}

void
p440_affected_discard(P440Affected *affected)
{
	p440_arena_discard(&affected->named);
	p440_discard(&affected->with_builds.spans);
	p440_discard(&affected->with_fixes.spans);
	p440_discard(&affected->ranges);
	p440_discard(&affected->terms);
}
