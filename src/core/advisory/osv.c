/*
 * osv.c
 *	  The evaluation that the OSV schema gives for one version, done for all at
 *	  once: of the events that a version has reached, the last decides.
 */
#include "osv.h"

#include "core/base/buffer.h"

const P440OsvEvent p440_osv_events[4] = {{"introduced", P440_FROM},
										 {"fixed", P440_BELOW},
										 {"last_affected", P440_THROUGH},
										 {"limit", P440_LIMIT}};

P440OsvType
p440_osv_range_type(P440Span name)
{
	if (p440_is_text(name, "ECOSYSTEM") || p440_is_text(name, "SEMVER"))
		return P440_OSV_VERSIONS;
	return p440_is_text(name, "GIT") ? P440_OSV_COMMITS : P440_OSV_UNKNOWN;
}

bool
p440_osv_add_event(P440Affected *affected, P440TermKind kind, P440Span bound,
				   P440Error *error)
{
	P440Term event = {.kind = kind, .rank = affected->terms.length};
	bool is_open = (kind == P440_FROM && p440_is_text(bound, "0")) ||
				   (kind == P440_LIMIT && p440_is_text(bound, "*"));

	if (!is_open &&
		(event.version = p440_affected_bound(affected, bound, error)) == NULL)
		return false;
	P440_PUSH(&affected->terms, event);
	return true;
}

static P440Edge
highest_limit(P440Terms events)
{
	while (events.end > events.start)
		if ((--events.end)->kind == P440_LIMIT)
			return p440_term_edge(events.end);
	return P440_OPEN_END;
}

static void
add_below(P440Affected *affected, P440Edge low, P440Edge high, P440Edge limit)
{
	p440_affected_add(affected, low,
					  p440_edge_compare(high, limit) < 0 ? high : limit);
}

/*
 * Take the events of the next version.  Find the last that applies to that
 * version itself, which last_affected does not, and the last for those above.
 */
static void
take_version(P440Terms *events, const P440Term **at, const P440Term **above)
{
	const P440Term *first = events->start;

	*at = *above = NULL;
	for (;
		 events->start < events->end && p440_same_version(first, events->start);
		 events->start++)
	{
		if (events->start->kind == P440_LIMIT)
			continue;
		*above = events->start;
		if (events->start->kind != P440_THROUGH)
			*at = events->start;
	}
}

static bool
has_introduced(P440Terms events)
{
	for (; events.start < events.end; events.start++)
		if (events.start->kind == P440_FROM)
			return true;
	return false;
}

bool
p440_osv_end_range(P440Affected *affected)
{
	P440Terms events = p440_terms_take(affected);
	P440Edge limit = highest_limit(events);
	P440Edge low = P440_OPEN_END; /* as it is between ranges */

	if (!has_introduced(events))
		return false;
	while (events.start < events.end)
	{
		const P440Term *deciding[2];

		take_version(&events, &deciding[0], &deciding[1]);
		for (int i = 0; i < 2; i++)
		{
			if (deciding[i] == NULL)
				continue;
			add_below(affected, low, p440_term_edge(deciding[i]), limit);
			low = deciding[i]->kind == P440_FROM ? p440_term_edge(deciding[i])
												 : P440_OPEN_END;
		}
	}
	add_below(affected, low, P440_OPEN_END, limit);
	return true;
}

void
p440_osv_add_listed(P440Affected *affected, P440Span version)
{
	const P440Named *named = p440_affected_name(affected, version);

	if (named != NULL)
		p440_affected_add_exact(affected, named);
}
