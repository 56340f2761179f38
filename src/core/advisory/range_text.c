/*
 * range_text.c
 *	  Ranges as GitHub and GitLab write them.  The operators are those of the
 *	  total order, not of specifiers.
 *
 *	  range       = alternative ("||" alternative)* "||"?
 *	  alternative = version | comparison (("," | " ") comparison)*
 */
#include "range_text.h"

#include "terms.h"
#include "vers.h"

static bool
ends_alternative(P440Span in)
{
	return p440_is_empty(in) || p440_accept_text(&in, "||");
}

static bool
scan_comparisons(P440Affected *affected, P440Span *in, P440Error *error)
{
	for (bool is_first = true;; is_first = false)
	{
		P440Term term;
		bool is_bare = p440_is_alnum(p440_peek(in, 0));
		bool is_spaced;

		if (is_bare && !is_first)
			return p440_unexpected(error, in->start, "Expected a comparison.");
		if (!p440_term_scan(affected, in, &term, error))
			return false;
		p440_terms_add(affected, term);

		is_spaced = !p440_is_empty(p440_take(in, p440_is_space));
		if (ends_alternative(*in))
			return true;
		if (is_bare)
			return p440_unexpected(
				error, in->start,
				"A version without an operator stands alone, or before \"||\".");
		if (!p440_accept(in, ',') && !is_spaced)
			return p440_unexpected(
				error, in->start,
				"Comparisons are separated by a comma, a space or \"||\".");
		p440_take(in, p440_is_space);
	}
}

/* Add what meets all of the terms.  False if their bounds leave nothing. */
static bool
add_alternative(P440Affected *affected, P440Terms terms)
{
	P440Edge low = P440_OPEN_START;
	P440Edge high = P440_OPEN_END;

	for (const P440Term *term = terms.start; term < terms.end; term++)
	{
		P440Edge edge = p440_term_edge(affected, term);

		if (term->kind <= P440_EXACTLY && !p440_term_is_from_zero(term))
			low = p440_higher_edge(low, edge);
		if (term->kind == P440_EXACTLY)
			edge = p440_affected_widen(
				affected, (P440Edge){P440_AFTER_EXACT, term->version});
		if (term->kind >= P440_EXACTLY && term->kind != P440_EXCEPT)
			high = p440_lower_edge(high, edge);
	}
	if (p440_edge_compare(low, high) >= 0)
		return false;

	for (const P440Term *term = terms.start; term < terms.end; term++)
		if (term->kind == P440_EXCEPT)
			p440_term_interrupt(affected, term, &low, high);
	p440_affected_add(affected, low, high);
	return true;
}

bool
p440_range_text_parse(P440Affected *affected, P440Span text, P440Error *error)
{
	P440Span in = text;
	P440Terms all;
	bool is_met = false;

	if (p440_length(text) > P440_MAX_RANGE_TEXT)
		return p440_too_long(error, P440_RANGE_TOO_LONG);

	p440_take(&in, p440_is_space);
	if (p440_accept_text(&in, "vers:"))
		return p440_vers_parse(affected, in, error);
	do
	{
		if (!scan_comparisons(affected, &in, error))
			return false;
		affected->finished_lists++;
		p440_accept_text(&in, "||");
		p440_take(&in, p440_is_space);
	} while (!p440_is_empty(in));

	for (all = p440_terms_all(affected); all.start < all.end;)
		is_met |= add_alternative(affected, p440_terms_take_list(&all));

	/* Most likely a list of ranges, which would silently cover nothing. */
	return is_met ||
		   p440_unexpected_text(
			   error, p440_trim(text, p440_is_space),
			   "No version meets all of these comparisons.  Alternatives are separated by \"||\".");
}
