/*
 * clause.c
 *	  Reading and printing a clause, and which operands each operator takes.
 */
#include "clause.h"

/* The commonest first, but a name before any other that is its prefix. */
static const struct
{
	const char *name;
	P440Operator op;
} operators[] = {
	{">=", P440_GREATER_EQUAL}, {"<=", P440_LESS_EQUAL}, {"<", P440_LESS},
	{"!=", P440_NOT_EQUAL},     {"===", P440_ARBITRARY}, {"==", P440_EQUAL},
	{"~=", P440_COMPATIBLE},    {">", P440_GREATER},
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
		const char *name = operators[i].name;
		const char *at = in->start;

		for (; *name != '\0' && at < in->end && *at == *name; at++)
			name++;
		if (*name == '\0')
		{
			*op = operators[i].op;
			in->start = at;
			return true;
		}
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

	/* Most operands are plain, and no rule below refuses those. */
	clause->is_plain = clause->op != P440_COMPATIBLE &&
					   p440_peek(in, 0) != '.' &&
					   p440_is_plain_release((P440Span){start, in->start});
	if (clause->is_plain)
		return true;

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
	clause->wildcard = clause->is_plain = false;
	if (clause->op == P440_ARBITRARY)
	{
		P440Error ignored;

		if (!p440_version_parse(p440_take(in, is_arbitrary), &clause->version,
								&ignored))
			clause->version.length = 0;
	}
	else if (!scan_version_operand(in, clause, error))
		return false;
	clause->operand.end = in->start;
	return true;
}

bool
p440_clause_next(P440Span *in, P440Clause *clause)
{
	P440Error ignored;

	return p440_clause_is_next(in) && p440_clause_scan(in, clause, &ignored);
}

static inline void
print_operand(P440Writer *out, const P440Clause *clause)
{
	if (clause->is_plain || clause->op == P440_ARBITRARY)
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
	print_operand(out, clause);
}

void
p440_operand_print(P440Writer *out, const P440Clause *clause)
{
	print_operand(out, clause);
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
