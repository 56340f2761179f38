/*
 * vers.c
 *	  A vers URI marks where ranges start and end along the order:
 *
 *	  vers = "vers:pypi/" ("*" | constraint ("|" constraint)*)
 *
 * Lower and upper bounds must alternate.  A list in which they do not has no
 * meaning in the specification, and any guess could miss a version.
 */
#include "vers.h"

#include "core/base/buffer.h"
#include "terms.h"

static bool
is_between_constraints(char c)
{
	return c == '|' || p440_is_space(c);
}

static bool
percent_decode(P440Writer *out, P440Span in, P440Error *error)
{
	while (!p440_is_empty(in))
	{
		char high = p440_peek(&in, 1);
		char low = p440_peek(&in, 2);

		if (*in.start != '%')
			p440_put(out, *in.start++);
		else if (p440_is_hex(high) && p440_is_hex(low))
		{
			p440_put(out, p440_hex_value(high) * 16 + p440_hex_value(low));
			in.start += 3;
		}
		else
			return p440_unexpected(error, in.start,
								   "Two hexadecimal digits must follow.");
	}
	return !p440_overflowed(out) || p440_too_long(error, P440_VERSION_TOO_LONG);
}

static bool
read_constraint(P440Affected *affected, P440Span written, P440Error *error)
{
	char decoded[2 * P440_MAX_VERSION];
	P440Writer out = P440_WRITER(decoded);
	P440Span in;
	P440Term term;

	if (!percent_decode(&out, written, error))
		return false;
	in = p440_written(&out);

	/* A place in the decoded text is none in the URI, so name all of it. */
	if (!p440_term_scan(affected, &in, &term, error))
		return error->kind == P440_SYNTAX &&
			   p440_unexpected_text(error, written, error->reason);
	if (!p440_is_empty(in))
		return p440_unexpected_text(
			error, written,
			"A constraint has one version, and \"|\" comes before the next.");
	term.written = written;
	P440_PUSH(&affected->terms, term);
	return true;
}

static bool
is_lower_bound(const P440Term *term)
{
	return term->kind == P440_FROM || term->kind == P440_ABOVE;
}

static bool
is_upper_bound(const P440Term *term)
{
	return term->kind == P440_BELOW || term->kind == P440_THROUGH;
}

/* Whether the versions below the first constraint are admitted. */
static bool
starts_inside(P440Terms terms)
{
	bool only_exceptions = true;

	for (const P440Term *term = terms.start; term < terms.end; term++)
	{
		if (is_lower_bound(term) || is_upper_bound(term))
			return is_upper_bound(term);
		only_exceptions &= term->kind == P440_EXCEPT;
	}
	return only_exceptions;
}

static bool
apply(P440Affected *affected, P440Terms terms, P440Error *error)
{
	P440Edge low = starts_inside(terms) ? P440_OPEN_START : P440_OPEN_END;
	const P440Term *last_bound = NULL;

	for (const P440Term *term = terms.start; term < terms.end; term++)
	{
		bool is_inside = low.side != P440_ABOVE_ALL;
		bool is_again = term > terms.start && p440_same_version(term, term - 1);

		if (is_again && term->kind == term[-1].kind)
			continue;
		if (term->kind == P440_EXACTLY)
			p440_affected_add_exact(affected, term->version);
		else if (term->kind == P440_EXCEPT)
		{
			if (is_again && term[-1].kind == P440_EXACTLY)
				return p440_unexpected_text(
					error, term->written, "The list also admits this version.");
			p440_term_interrupt(affected, term, &low);
		}
		else if (last_bound != NULL && p440_same_version(term, last_bound))
			return p440_unexpected_text(error, term->written,
										"Another bound has the same version.");
		else if (is_inside == is_lower_bound(term))
			return p440_unexpected_text(
				error, term->written,
				"In version order, lower and upper bounds must alternate.");
		else
		{
			p440_affected_add(affected, low, p440_term_edge(term));
			low = is_inside ? P440_OPEN_END : p440_term_edge(term);
			last_bound = term;
		}
	}
	p440_affected_add(affected, low, P440_OPEN_END);
	return true;
}

bool
p440_vers_parse(P440Affected *affected, P440Span in, P440Error *error)
{
	P440Span scheme = p440_trim(p440_take_until(&in, '/'), p440_is_space);

	if (!p440_is_text(scheme, "pypi"))
		return p440_unexpected_text(
			error, scheme, "A vers URI must start with \"vers:pypi/\".");
	in = p440_trim(in, is_between_constraints);
	if (p440_is_empty(in))
		return p440_unexpected(error, in.start, "Expected a constraint.");
	if (p440_is_text(in, "*"))
	{
		p440_affected_add(affected, P440_OPEN_START, P440_OPEN_END);
		return true;
	}
	for (; !p440_is_empty(in); p440_take(&in, is_between_constraints))
		if (!read_constraint(
				affected, p440_trim(p440_take_until(&in, '|'), p440_is_space),
				error))
			return false;
	return apply(affected, p440_terms_take(affected), error);
}
