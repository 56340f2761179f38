/*
 * vers.c
 *	  A vers URI marks where ranges start and end along the order:
 *
 *	  vers = "vers:pypi/" ("*" | constraint ("|" constraint)*)
 *	       | "vers:" ("all" | "none") "/" "*"
 *
 * Lower and upper bounds must alternate.  A list in which they do not has no
 * meaning in the specification, and any guess could miss a version.
 */
#include "vers.h"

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
	p440_terms_add(affected, term);
	return true;
}

/* The constraints on one version.  Each may be missing. */
typedef struct Place
{
	const P440Term *lower;
	const P440Term *upper;
	const P440Term *exact;
	const P440Term *except;
} Place;

static bool
refuse_twin(const P440Term *term, P440Error *error)
{
	return p440_unexpected_text(error, term->written,
								"Another bound has the same version.");
}

static bool
take_place(P440Terms *list, Place *at, P440Error *error)
{
	P440Terms terms = p440_terms_take_place(list);

	*at = (Place){NULL, NULL, NULL, NULL};
	for (const P440Term *term = terms.start; term < terms.end; term++)
	{
		const P440Term **slot = term->kind <= P440_ABOVE     ? &at->lower
								: term->kind == P440_EXACTLY ? &at->exact
								: term->kind == P440_EXCEPT  ? &at->except
															 : &at->upper;

		if (*slot != NULL && (*slot)->kind != term->kind)
			return refuse_twin(term, error);
		*slot = term;
	}
	if (at->exact != NULL && at->except != NULL)
		return p440_unexpected_text(error, at->except->written,
									"The list also admits this version.");
	if (at->lower != NULL && at->lower->kind == P440_ABOVE &&
		at->upper != NULL && at->upper->kind == P440_BELOW)
		return refuse_twin(at->upper, error);
	return true;
}

/*
 * Find whether the versions below the first constraint are admitted.  If that
 * is because the first bound is ">=0", give it in "zero".
 */
static bool
find_start(P440Terms terms, P440Edge *low, const P440Term **zero,
		   P440Error *error)
{
	Place first = {NULL, NULL, NULL, NULL};
	size_t bounded = 0;
	bool has_exact = false;
	Place at;

	while (terms.start < terms.end)
	{
		if (!take_place(&terms, &at, error))
			return false;
		has_exact |= at.exact != NULL;
		if ((at.lower != NULL || at.upper != NULL) && bounded++ == 0)
			first = at;
	}

	/* ">=1|<=1" could be one version, or two ranges that hold all. */
	if (bounded == 1 && first.lower != NULL && first.upper != NULL &&
		first.lower->kind == P440_FROM && first.upper->kind == P440_THROUGH &&
		first.lower < first.upper)
		return refuse_twin(first.upper, error);
	*zero = first.upper == NULL && first.lower != NULL &&
					p440_term_is_from_zero(first.lower)
				? first.lower
				: NULL;
	*low = (bounded > 0 ? first.upper != NULL || *zero != NULL : !has_exact)
			   ? P440_OPEN_START
			   : P440_OPEN_END;
	return true;
}

static bool
refuse_order(const P440Term *term, P440Error *error)
{
	return p440_unexpected_text(
		error, term->written,
		"In version order, lower and upper bounds must alternate.");
}

/*
 * At one version a range ends before the next starts, so that they join.  A
 * range is added late, since a != after its end may name one of its builds.
 */
static bool
apply(P440Affected *affected, P440Terms terms, P440Error *error)
{
	P440Edge low;
	P440Edge high = P440_OPEN_END;
	const P440Term *zero;
	bool is_inside;
	Place at;

	if (!find_start(terms, &low, &zero, error))
		return false;
	is_inside = low.side == P440_BELOW_ALL;
	while (terms.start < terms.end && take_place(&terms, &at, error))
	{
		if (at.exact != NULL)
			p440_affected_add_exact(affected, at.exact->version);
		if (at.except != NULL)
			p440_term_interrupt(affected, at.except, &low, high);
		if (at.upper != NULL)
		{
			if (!is_inside)
				return refuse_order(at.upper, error);
			high = p440_term_edge(affected, at.upper);
			is_inside = false;
		}
		if (at.lower != NULL && at.lower != zero)
		{
			if (is_inside)
				return refuse_order(at.lower, error);
			p440_affected_add(affected, low, high);
			low = p440_term_edge(affected, at.lower);
			high = P440_OPEN_END;
			is_inside = true;
			if (at.except != NULL)
				p440_term_interrupt(affected, at.except, &low, high);
		}
	}
	p440_affected_add(affected, low, high);
	return true;
}

bool
p440_vers_parse(P440Affected *affected, P440Span in, P440Error *error)
{
	P440Span scheme = p440_trim(p440_take_until(&in, '/'), p440_is_space);
	P440Terms all;

	in = p440_trim(in, is_between_constraints);
	if (p440_is_text(in, "*") && p440_is_text(scheme, "none"))
		return true;
	if (p440_is_text(in, "*") &&
		(p440_is_text(scheme, "pypi") || p440_is_text(scheme, "all")))
	{
		p440_affected_add(affected, P440_OPEN_START, P440_OPEN_END);
		return true;
	}
	if (!p440_is_text(scheme, "pypi"))
		return p440_unexpected_text(
			error, scheme, "A vers URI must start with \"vers:pypi/\".");
	if (p440_is_empty(in))
		return p440_unexpected(error, in.start, "Expected a constraint.");
	for (; !p440_is_empty(in); p440_take(&in, is_between_constraints))
		if (!read_constraint(
				affected, p440_trim(p440_take_until(&in, '|'), p440_is_space),
				error))
			return false;
	all = p440_terms_all(affected);
	return apply(affected, p440_terms_take_list(&all), error);
}
