/*
 * vers_print.c
 *	  Writing ranges as a vers URI.  In its canonical form the constraints
 *	  ascend, no version comes twice, and lower and upper bounds alternate.
 */
#include "vers.h"

#include "core/base/buffer.h"
#include "core/base/host.h"
#include "core/specifier/ceiling.h"

/* More in a row than anybody writes. */
#define MANY_ZEROS 8

/* Whether a version is the 1.0.0...0.1 of ceiling.h, and for which release. */
static bool
is_past_posts(const P440Named *version, P440Key *release)
{
	P440Parts parts = p440_key_split(version->bytes, version->length);
	P440Key cut;
	uint8_t *out;

	if (parts.stored_numbers <= MANY_ZEROS)
		return false;
	p440_key_series(release, &parts, parts.stored_numbers - 1);
	parts = p440_key_split(release->bytes, release->length);
	if (parts.dropped_zeros < MANY_ZEROS)
		return false;
	p440_key_finish(release, release->bytes + (parts.end - parts.start),
					parts.stored_numbers == 1);

	out = p440_key_copy(&cut, &parts, parts.end);
	*out++ = P440_TAG_AFTER_POSTS;
	p440_key_finish(&cut, out, 0);
	return p440_cut_ceiling(&cut) &&
		   p440_key_compare(cut.bytes, version->bytes) == 0;
}

/* Move a bound like that outward, to "above 1.0" or "below 1.0.0.0.1". */
static void
shorten(P440Affected *affected, P440Edge *edge, bool is_low)
{
	P440Key key;
	uint8_t *out;

	if (edge->side != P440_BEFORE || !is_past_posts(edge->version, &key))
		return;
	if (is_low)
		edge->side = P440_AFTER;
	else
	{
		out = key.bytes + p440_key_body_length(key.bytes);
		memset(out, P440_NUMBER_ZERO, 3);
		out[3] = P440_NUMBER_BASE + 1;
		p440_key_finish(&key, out + 4, 0);
	}
	edge->version = p440_affected_keep(affected, &key);
}

/* For 1.0.post2.dev0 that is 1.0.post1, and for 1.0.post0.dev0 it is 1.0. */
static bool
find_last_release(const P440Named *end, P440Key *last)
{
	P440Parts parts = p440_key_split(end->bytes, end->length);
	char text[P440_MAX_VERSION];
	P440Writer out = P440_WRITER(text);
	P440Error ignored;
	char *digit;

	if (!p440_has_post(&parts) || !p440_has_dev(&parts) ||
		parts.dev[1] != P440_NUMBER_ZERO || p440_has_local(&parts))
		return false;
	p440_key_finish(last,
					p440_key_copy(last, &parts,
								  parts.post[1] == P440_NUMBER_ZERO
									  ? parts.post
									  : parts.dev),
					parts.dropped_zeros);
	if (parts.post[1] == P440_NUMBER_ZERO)
		return true;

	p440_version_print(&out, last->bytes, last->length);
	for (digit = text + out.length - 1; *digit == '0'; digit--)
		*digit = '9';
	--*digit;
	return p440_version_parse(p440_written(&out), last, &ignored);
}

static bool
is_same(const P440Named *a, const P440Named *b)
{
	return p440_key_compare(a->bytes, b->bytes) == 0;
}

/* Whether a range is one version, with or without its builds. */
static bool
is_exact(const P440Range *range)
{
	P440Parts parts;
	P440Key cut;

	if (range->low.side != P440_BEFORE || range->high.version == NULL)
		return false;
	if (range->high.side == P440_AFTER)
		return is_same(range->low.version, range->high.version);
	parts =
		p440_key_split(range->low.version->bytes, range->low.version->length);
	p440_cut_after_locals(&cut, &parts);
	return !p440_has_local(&parts) &&
		   p440_key_compare(cut.bytes, range->high.version->bytes) == 0;
}

/* Whether only one version lies between a range and the next. */
static bool
is_before_hole(const P440Range *range)
{
	return range->high.side == P440_BEFORE && range[1].low.side == P440_AFTER &&
		   is_same(range->high.version, range[1].low.version);
}

/* With a "|" after it.  The "!" of an epoch must be encoded. */
static void
put_constraint(P440Writer *out, const char *comparator, const uint8_t *key,
			   size_t length)
{
	char text[P440_MAX_VERSION];
	P440Writer version = P440_WRITER(text);
	P440Span rest;

	p440_version_print(&version, key, length);
	rest = p440_written(&version);
	p440_append(out, p440_cstring(comparator));
	if (p440_contains(rest, '!'))
	{
		p440_append(out, p440_take_until(&rest, '!'));
		p440_append(out, p440_cstring("%21"));
	}
	p440_append(out, rest);
	p440_append(out, p440_cstring("|"));
}

static void
put_edge(P440Writer *out, const char *comparator, P440Edge edge)
{
	if (edge.version != NULL)
		put_constraint(out, comparator, edge.version->bytes,
					   edge.version->length);
}

static void
put_end(P440Writer *out, const P440Range *range)
{
	const P440Named *start = range->low.version;
	P440Key last;

	if (range->high.side == P440_BEFORE &&
		find_last_release(range->high.version, &last) &&
		(start == NULL || p440_key_compare(start->bytes, last.bytes) < 0))
		put_constraint(out, "<=", last.bytes, last.length);
	else
		put_edge(out,
				 range->high.side == P440_BEFORE ? "<" : "<=", range->high);
}

void
p440_vers_print(P440Writer *out, P440Affected *affected)
{
	size_t count = P440_COUNT(&affected->ranges, P440Range);
	P440Range *ranges = (P440Range *) affected->ranges.data;
	bool follows_hole = false;

	for (size_t i = 0; i < count; i++)
	{
		p440_check_cancel();
		shorten(affected, &ranges[i].low, true);
		shorten(affected, &ranges[i].high, false);
	}
	ranges = p440_affected_merge(affected, &count);

	p440_append(out, p440_cstring(count > 0 ? "vers:pypi/" : "vers:none/"));
	if (count == 0 || (ranges->low.side == P440_BELOW_ALL &&
					   ranges->high.side == P440_ABOVE_ALL))
		p440_append(out, p440_cstring("*|"));
	for (const P440Range *range = ranges; range < ranges + count; range++)
	{
		bool has_hole = range + 1 < ranges + count && is_before_hole(range);

		p440_check_cancel();
		if (!has_hole && is_exact(range))
			put_edge(out, "", range->low);
		else
		{
			if (!follows_hole)
				put_edge(out, range->low.side == P440_BEFORE ? ">=" : ">",
						 range->low);
			if (has_hole)
				put_edge(out, "!=", range->high);
			else
				put_end(out, range);
		}
		follows_hole = has_hole;
	}
	out->length--;
}
