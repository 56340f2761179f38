/*
 * terms.c
 *	  Reading comparisons, and putting terms in order.
 */
#include "terms.h"

#include "core/base/buffer.h"
#include "core/base/host.h"

/* A name comes before any other that is its prefix.  The last always fits. */
static const struct
{
	const char *name;
	P440TermKind kind;
} operators[] = {
	{">=", P440_FROM},   {">", P440_ABOVE},   {"<=", P440_THROUGH},
	{"<", P440_BELOW},   {"!=", P440_EXCEPT}, {"==", P440_EXACTLY},
	{"=", P440_EXACTLY}, {"", P440_EXACTLY},
};

static const uint8_t zero[] = {P440_NUMBER_ZERO, P440_TAG_END};

void
p440_terms_add(P440Affected *affected, P440Term term)
{
	P440Terms earlier = p440_terms_all(affected);

	p440_check_cancel();
	term.place = term.version;
	term.list = affected->finished_lists;
	term.position = (size_t) (earlier.end - earlier.start);
	term.start = term.kind == P440_FROM || term.position == 0
					 ? term.position
					 : earlier.end[-1].start;
	if (term.version != NULL &&
		(term.kind == P440_BELOW || term.kind == P440_LIMIT))
		p440_affected_spare(affected, term.version);
	P440_PUSH(&affected->terms, term);
}

P440Terms
p440_terms_all(P440Affected *affected)
{
	P440Term *terms;

	p440_reserve(&affected->terms, 0);
	terms = (P440Term *) affected->terms.data;
	return (P440Terms){terms, terms + P440_COUNT(&affected->terms, P440Term)};
}

static P440Edge
place_of(const P440Term *term)
{
	if (term->place != NULL)
		return (P440Edge){P440_BEFORE, term->place};
	return term->kind == P440_FROM ? P440_OPEN_START : P440_OPEN_END;
}

static int
by_place(const void *a, const void *b)
{
	const P440Term *x = a;
	const P440Term *y = b;
	int order = p440_edge_compare(place_of(x), place_of(y));

	return order != 0 ? order : p440_order(x->position, y->position);
}

P440Terms
p440_terms_take_list(P440Terms *all)
{
	P440Term *first = all->start;

	while (all->start < all->end && all->start->list == first->list)
		all->start++;
	p440_sort(first, (size_t) (all->start - first), sizeof(P440Term), by_place);
	return (P440Terms){first, all->start};
}

P440Terms
p440_terms_take_place(P440Terms *list)
{
	P440Term *first = list->start;

	while (list->start < list->end &&
		   p440_edge_compare(place_of(first), place_of(list->start)) == 0)
	{
		p440_check_cancel();
		list->start++;
	}
	return (P440Terms){first, list->start};
}

P440Edge
p440_term_edge(P440Affected *affected, const P440Term *term)
{
	const P440Named *version = term->version;

	p440_check_cancel();
	if (version == NULL)
		return place_of(term);
	switch (term->kind)
	{
		case P440_FROM:
			return (P440Edge){P440_BEFORE, version->as_start};
		case P440_ABOVE:
			return (P440Edge){P440_AFTER, version->as_start};
		case P440_THROUGH:
			return p440_affected_widen(
				affected, (P440Edge){P440_AFTER_BUILDS, version->as_last});
		default:
			return (P440Edge){P440_BEFORE, version};
	}
}

bool
p440_term_is_from_zero(const P440Term *term)
{
	return term->kind == P440_FROM && term->version != NULL &&
		   p440_key_compare(term->version->as_start->bytes, zero) == 0;
}

/* A suggestion would put other text into a local label, and so hide it. */
static bool
is_in_bound(char c)
{
	return p440_is_alnum(c) || p440_is_one_of(c, ".-_+!~:*");
}

bool
p440_term_scan(P440Affected *affected, P440Span *in, P440Term *term,
			   P440Error *error)
{
	size_t i = 0;
	P440Span bound;

	term->written.start = in->start;
	while (!p440_accept_word(in, operators[i].name))
		i++;
	term->kind = operators[i].kind;
	term->version = NULL;

	p440_take(in, p440_is_space);
	bound = p440_take(in, is_in_bound);
	term->written.end = in->start;
	if (term->kind >= P440_BELOW && p440_is_text(bound, "*"))
		return true;
	if (!p440_is_alnum(p440_peek(&bound, 0)))
		return p440_unexpected(
			error, bound.start,
			"Expected a version, alone or after <, <=, >, >=, = or !=.");
	term->version = p440_affected_bound(affected, bound, error);
	return term->version != NULL;
}

void
p440_term_interrupt(P440Affected *affected, const P440Term *term, P440Edge *low,
					P440Edge high)
{
	p440_affected_add(affected, *low,
					  p440_lower_edge(p440_term_edge(affected, term), high));
	*low = p440_higher_edge(*low, (P440Edge){P440_AFTER, term->version});
}
