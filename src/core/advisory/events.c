/*
 * events.c
 *	  Turning the events of OSV ranges into the versions that they cover.
 *
 * The OSV schema sorts a range's events by version, and lets the last that a
 * version has reached decide.  That misses versions which published entries
 * name as affected, so this covers all of that, and also:
 *
 *	- every last_affected, and all up to the highest of several in a row;
 *	- a range that starts where another ends, whichever is written first.
 *
 * The events are walked place by place, where a place is a release with its
 * local builds.  For example, these are written in the order
 *
 *	  introduced 2, last_affected 2.5, introduced 1, fixed 2, last_affected 3,
 *	  introduced 5, fixed 5, introduced 6, limit 7
 *
 *	  place  events              state after   adds
 *	  1      introduced          INSIDE
 *	  2      introduced, fixed   INSIDE        [1, 2), and the next one opens
 *	  2.5    last_affected       AFTER_LAST    [2, 2.5] and the builds of 2.5
 *	  3      last_affected       AFTER_LAST    [2, 3] and the builds of 3
 *	  5      introduced, fixed   OUTSIDE       nothing
 *	  6      introduced          INSIDE
 *	  7      limit               INSIDE        at the end, [6, 7)
 *
 * At 2 the fix is written after another start, so it ends the range from below.
 * At 5 it is written after that place's own start, and ends that.  Once merged,
 * the result is {[1,3.post0.dev0),[6,7)}.
 */
#include "osv.h"

#include "core/base/host.h"

/* What the events at one version say. */
typedef struct Place
{
	size_t starts;
	size_t ends;
	bool opens;     /* a range starts that is not written to end here too */
	bool continues; /* a last_affected belongs to a range from below */
	P440Edge start; /* the lowest introduced, or above all */
	P440Edge fix;   /* these two are below all if there is none */
	P440Edge last;
} Place;

typedef enum State
{
	OUTSIDE,
	INSIDE,
	AFTER_LAST /* outside, unless another last_affected comes next */
} State;

static bool
is_set(P440Edge end)
{
	return end.side != P440_BELOW_ALL;
}

/* Whether an end is written after this start, and is not below it. */
static bool
belongs_to(const P440Term *end, const P440Term *start)
{
	return start != NULL && end->start == start->position &&
		   p440_key_compare(end->version->bytes,
							start->version->as_start->bytes) >= 0;
}

static Place
take_place(P440Affected *affected, P440Terms *events)
{
	P440Terms here = p440_terms_take_place(events);
	Place at = {.start = P440_OPEN_END};
	const P440Term *start = NULL;
	bool is_unended = false;

	for (const P440Term *event = here.start; event < here.end; event++)
	{
		bool is_own;

		if (event->kind == P440_LIMIT)
			continue;
		if (event->kind == P440_FROM)
		{
			at.starts++;
			at.opens |= is_unended;
			at.start =
				p440_lower_edge(at.start, p440_term_edge(affected, event));
			start = event;
			is_unended = true;
			continue;
		}
		at.ends++;
		is_own = belongs_to(event, start);
		is_unended &= !is_own;
		if (event->kind == P440_BELOW)
			at.fix = p440_term_edge(affected, event);
		else
		{
			at.last =
				p440_higher_edge(at.last, p440_term_edge(affected, event));
			at.continues |= !is_own;
		}
	}
	at.opens |= is_unended;
	return at;
}

static P440Edge
highest_limit(P440Affected *affected, P440Terms events)
{
	while (events.end > events.start)
		if ((--events.end)->kind == P440_LIMIT)
			return p440_term_edge(affected, events.end);
	return P440_OPEN_END;
}

/* The pre-releases of 0 for a start of 0.0, but not from a fix among them. */
static void
add_below_zero(P440Affected *affected, P440Terms events, P440Edge end)
{
	bool is_from_zero = false;

	for (const P440Term *event = events.start; event < events.end; event++)
	{
		bool is_zero = p440_term_is_from_zero(event);

		is_from_zero |= is_zero;
		if (is_zero || event->kind == P440_BELOW)
			end = p440_lower_edge(end, p440_term_edge(affected, event));
	}
	if (is_from_zero)
		p440_affected_add(affected, P440_OPEN_START, end);
}

static void
apply_range(P440Affected *affected, P440Terms events)
{
	P440Edge limit = highest_limit(affected, events);
	P440Edge low = P440_OPEN_END;
	State state = OUTSIDE;

	add_below_zero(affected, events, limit);
	while (events.start < events.end)
	{
		Place at = take_place(affected, &events);
		bool is_inside =
			state == INSIDE || (state == AFTER_LAST && at.continues);

		if (at.starts + at.ends == 0)
			continue;
		low = is_inside ? p440_lower_edge(low, at.start) : at.start;
		if (is_set(at.fix))
		{
			p440_affected_add(affected, low, p440_lower_edge(at.fix, limit));
			low = at.start;
		}

		/* The range from below takes one of the ends for itself. */
		if (at.opens || (is_inside && at.starts >= at.ends))
			state = INSIDE;
		else
		{
			p440_affected_add(affected, low, p440_lower_edge(at.last, limit));
			state = !is_set(at.fix) && low.side != P440_ABOVE_ALL ? AFTER_LAST
																  : OUTSIDE;
		}
	}
	if (state == INSIDE)
		p440_affected_add(affected, low, limit);
}

void
p440_osv_apply(P440Osv *entry)
{
	P440Affected *affected = &entry->affected;
	P440Terms all = p440_terms_all(affected);

	for (P440Term *event = all.start; event < all.end; event++)
	{
		p440_check_cancel();
		if (event->version == NULL)
			continue;
		if (event->kind == P440_THROUGH)
			p440_affected_add(affected,
							  (P440Edge){P440_BEFORE, event->version->as_start},
							  p440_term_edge(affected, event));

		/* Only a fix tells the builds of a release apart. */
		if (!p440_affected_has_fixed_build(affected, event->version))
			event->place = p440_affected_release(affected, event->version);
	}
	while (all.start < all.end)
		apply_range(affected, p440_terms_take_list(&all));
}
