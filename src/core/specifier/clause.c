/*
 * clause.c
 *	  Reading and printing a clause, and which operands each operator takes.
 */
#include "clause.h"

/* A name comes before any other that is its prefix. */
static const struct
{
	const char *name;
	P440Operator op;
} operators[] = {
	{">=", P440_GREATER_EQUAL}, {"<=", P440_LESS_EQUAL},
	{"===", P440_ARBITRARY},    {"==", P440_EQUAL},
	{"!=", P440_NOT_EQUAL},     {"~=", P440_COMPATIBLE},
	{">", P440_GREATER},        {"<", P440_LESS},
};

const char *
p440_operator_name(P440Operator op)
{
	size_t i = 0;

	while (i < P440_LENGTHOF(operators) - 1 && operators[i].op != op)
		i++;
	return operators[i].name;
}

static bool
scan_operator(P440Span *in, P440Operator *op)
{
	for (size_t i = 0; i < P440_LENGTHOF(operators); i++)
	{
		*op = operators[i].op;
		if (p440_accept_word(in, operators[i].name))
			return true;
	}
	return false;
}

/* To Python, 1C to 1F are whitespace too, so no operand of === has them. */
bool
p440_is_in_lone_arbitrary(char c)
{
	return !p440_is_space(c) && !p440_is_one_of(c, ";)\x1C\x1D\x1E\x1F");
}

static bool
is_arbitrary(char c)
{
	return c != '\0' && c != ',' && p440_is_ascii(c) &&
		   p440_is_in_lone_arbitrary(c);
}

const char *
p440_compatible_objection(const P440Parts *operand)
{
	if (p440_release_count(operand) < 2)
		return "The ~= operator needs at least two release numbers.";
	if (p440_has_local(operand))
		return "The ~= operator does not take a local label.";
	return NULL;
}

static bool
scan_version_operand(P440Span *in, P440Clause *clause, P440Error *error)
{
	bool is_equality = clause->op == P440_EQUAL || clause->op == P440_NOT_EQUAL;
	const char *start = in->start;
	P440Parts parts;

	if (!p440_version_scan(in, &clause->version, error))
		return false;
	parts = p440_key_split(clause->version.bytes, clause->version.length);

	if (p440_has_local(&parts) && !is_equality)
		return p440_unexpected(error,
							   memchr(start, '+', (size_t) (in->start - start)),
							   "Only == and != take a local label.");
	if (clause->op == P440_COMPATIBLE && p440_compatible_objection(&parts))
		return p440_unexpected(error, start, p440_compatible_objection(&parts));

	clause->wildcard = p440_accept_word(in, ".*");
	if (clause->wildcard && !is_equality)
		return p440_unexpected(error, in->start - 1,
							   "Only == and != take a wildcard.");
	if (clause->wildcard && parts.pre != parts.end)
		return p440_unexpected(
			error, in->start - 1,
			"A wildcard must directly follow the release numbers.");
	return true;
}

bool
p440_clause_scan(P440Span *in, P440Clause *clause, P440Error *error)
{
	if (!scan_operator(in, &clause->op))
		return p440_unexpected(
			error, in->start,
			"A clause starts with ~=, ==, !=, <=, >=, <, > or ===.");
	p440_take(in, p440_is_space);

	clause->operand.start = in->start;
	if (clause->op == P440_ARBITRARY)
	{
		P440Error ignored;

		clause->wildcard = false;
		if (!p440_version_parse(p440_take(in, is_arbitrary), &clause->version,
								&ignored))
			clause->version.length = 0;
	}
	else if (!scan_version_operand(in, clause, error))
		return false;
	clause->operand.end = in->start;
	return true;
}

static bool
is_between_clauses(char c)
{
	return c == ',' || p440_is_space(c);
}

bool
p440_clause_is_next(P440Span *in)
{
	p440_take(in, is_between_clauses);
	return !p440_is_empty(*in);
}

bool
p440_clause_next(P440Span *in, P440Clause *clause)
{
	P440Error ignored;

	return p440_clause_is_next(in) && p440_clause_scan(in, clause, &ignored);
}

void
p440_operand_print(P440Writer *out, const P440Clause *clause)
{
	if (clause->op == P440_ARBITRARY)
		p440_put_span(out, clause->operand);
	else
		p440_version_print(out, clause->version.bytes, clause->version.length);
	if (clause->wildcard)
		p440_put_string(out, ".*");
}

void
p440_clause_print(P440Writer *out, const P440Clause *clause)
{
	p440_put_string(out, p440_operator_name(clause->op));
	p440_operand_print(out, clause);
}

bool
p440_clause_allows_prereleases(const P440Clause *clause)
{
	return clause->op != P440_NOT_EQUAL && clause->version.length > 0 &&
		   p440_key_is_prerelease(clause->version.bytes);
}

bool
p440_clause_is_spelled(const P440Clause *clause, P440Span text)
{
	if (p440_length(text) != p440_length(clause->operand))
		return false;
	for (size_t i = 0; i < p440_length(text); i++)
		if (p440_lower(text.start[i]) != p440_lower(clause->operand.start[i]))
			return false;
	return true;
}
