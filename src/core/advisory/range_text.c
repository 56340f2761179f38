/*
 * range_text.c
 *	  Ranges as GitHub and GitLab write them.  The operators are those of the
 *	  total order, not of specifiers.
 *
 *	  range       = alternative ("||" alternative)*
 *	  alternative = version | comparison (("," | " ") comparison)*
 */
#include "range_text.h"

#include "core/base/buffer.h"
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
		P440_PUSH(&affected->terms, term);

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

/* The range that all the terms but != leave. */
static P440Range
intersect(P440Terms terms)
{
	P440Range range = {P440_OPEN_START, P440_OPEN_END, 0};

	for (const P440Term *term = terms.start; term < terms.end; term++)
	{
		P440Edge edge = p440_term_edge(term);

		if (term->kind <= P440_EXACTLY &&
			p440_edge_compare(edge, range.low) > 0)
			range.low = edge;
		if (term->kind == P440_EXACTLY)
			edge.side = P440_AFTER_BUILDS;
		if (term->kind >= P440_EXACTLY && term->kind != P440_EXCEPT &&
			p440_edge_compare(edge, range.high) < 0)
			range.high = edge;
	}
	return range;
}

static bool
scan_alternative(P440Affected *affected, P440Span *in, P440Error *error)
{
	P440Span written;
	P440Terms terms;
	P440Range range;

	p440_take(in, p440_is_space);
	written.start = in->start;
	if (!scan_comparisons(affected, in, error))
		return false;
	written.end = in->start;
	terms = p440_terms_take(affected);
	range = intersect(terms);

	/* Most likely a list of ranges, which would silently cover nothing. */
	if (p440_edge_compare(range.low, range.high) >= 0)
		return p440_unexpected_text(
			error, p440_trim(written, p440_is_space),
			"No version meets all of these comparisons.  Alternatives are separated by \"||\".");

	for (const P440Term *term = terms.start; term < terms.end; term++)
		if (term->kind == P440_EXCEPT &&
			p440_edge_compare(p440_term_edge(term), range.high) < 0)
			p440_term_interrupt(affected, term, &range.low);
	p440_affected_add(affected, range.low, range.high);
	return true;
}

bool
p440_range_text_parse(P440Affected *affected, P440Span text, P440Error *error)
{
	if (p440_length(text) > P440_MAX_RANGE_TEXT)
		return p440_too_long(error, P440_RANGE_TOO_LONG);

	p440_take(&text, p440_is_space);
	if (p440_accept_text(&text, "vers:"))
		return p440_vers_parse(affected, text, error);
	do
		if (!scan_alternative(affected, &text, error))
			return false;
	while (p440_accept_text(&text, "||"));
	return true;
}
