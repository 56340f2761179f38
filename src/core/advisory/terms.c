/*
 * terms.c
 *	  Reading comparisons, and putting terms in order.
 */
#include "terms.h"

#include <stdlib.h>

#include "core/base/buffer.h"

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

P440Edge
p440_term_edge(const P440Term *term)
{
	if (term->version == NULL)
		return term->kind == P440_LIMIT ? P440_OPEN_END : P440_OPEN_START;
	if (term->kind == P440_THROUGH)
		return (P440Edge){P440_AFTER_BUILDS, term->version};
	return (P440Edge){term->kind == P440_ABOVE ? P440_AFTER : P440_BEFORE,
					  term->version};
}

static int
compare_versions(const P440Term *a, const P440Term *b)
{
	return a->version != NULL && b->version != NULL
			   ? p440_key_compare(a->version->bytes, b->version->bytes)
			   : p440_edge_compare(p440_term_edge(a), p440_term_edge(b));
}

bool
p440_same_version(const P440Term *a, const P440Term *b)
{
	return compare_versions(a, b) == 0;
}

static int
by_version(const void *a, const void *b)
{
	const P440Term *x = a;
	const P440Term *y = b;
	int order = compare_versions(x, y);

	if (order == 0)
		order = p440_order(x->rank, y->rank);
	if (order == 0 && x->written.start != y->written.start)
		order = x->written.start < y->written.start ? -1 : 1;
	return order;
}

P440Terms
p440_terms_take(P440Affected *affected)
{
	size_t count = P440_COUNT(&affected->terms, P440Term);
	P440Term *terms;

	p440_reserve(&affected->terms, 0);
	terms = (P440Term *) affected->terms.data;
	qsort(terms, count, sizeof(P440Term), by_version);
	affected->terms.length = 0;
	return (P440Terms){terms, terms + count};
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
	term->rank = term->kind = operators[i].kind;

	p440_take(in, p440_is_space);
	if (!p440_is_alnum(p440_peek(in, 0)))
		return p440_unexpected(
			error, in->start,
			"Expected a version, alone or after <, <=, >, >=, = or !=.");
	bound = p440_take(in, is_in_bound);
	term->written.end = in->start;
	term->version = p440_affected_bound(affected, bound, error);
	return term->version != NULL;
}

void
p440_term_interrupt(P440Affected *affected, const P440Term *term, P440Edge *low)
{
	P440Edge after = {P440_AFTER, term->version};

	p440_affected_add(affected, *low, p440_term_edge(term));
	if (p440_edge_compare(after, *low) > 0)
		*low = after;
}
