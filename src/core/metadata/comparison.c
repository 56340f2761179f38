/*
 * comparison.c
 *	  packaging's rules for a comparison, which are odd in three ways:
 *
 * Just one side is looked up: the left if it is a variable, else the right,
 * even if that is a quoted string.  The other side is text.
 *
 * Whether the sides are versions is up to the variable, and to whether the
 * operator and the right side, written together, make a clause.
 *
 * Text has no order, so "<=" and ">=" mean "==", and "<" and ">" are false.
 */
#include "comparison.h"

#include "core/base/buffer.h"
#include "core/base/host.h"
#include "core/specifier/sets.h"
#include "name.h"
#include "quoted.h"

static void
empty_buffer(P440Writer *buffer, size_t room)
{
	buffer->length = 0;
	p440_reserve(buffer, room);
}

static bool
text_of(P440Evaluation *evaluation, const P440Operand *operand, int side,
		P440Span *text)
{
	P440Writer *out = &evaluation->decoded[side];

	*text = operand->variable != P440_NO_VARIABLE
				? p440_cstring(p440_variable_name(operand->variable))
				: operand->quoted;
	if (!p440_contains(*text, '\\'))
		return true;
	empty_buffer(out, p440_length(*text));
	if (!p440_quoted_decode(out, *text, evaluation->environment->is_utf8))
		return false;
	*text = p440_written(out);
	return true;
}

static P440Span
normalized(P440Evaluation *evaluation, P440Span name)
{
	empty_buffer(&evaluation->scratch, p440_length(name));
	p440_name_normalize(&evaluation->scratch, name);
	return p440_written(&evaluation->scratch);
}

static bool
is_substring(P440Span part, P440Span whole)
{
	for (; p440_length(whole) >= p440_length(part); whole.start++)
	{
		if (p440_is_empty(part))
			return true;
		if (*whole.start != *part.start)
			continue;
		p440_check_cancel();
		if (memcmp(whole.start, part.start, p440_length(part)) == 0)
			return true;
	}
	return false;
}

static bool
is_member(P440Span name, const P440Names *set)
{
	for (P440Span all = p440_names_text(set); !p440_is_empty(all);)
		if (p440_same_text(p440_take_until(&all, '\0'), name))
			return true;
	return false;
}

static bool
asks_membership(const char *op)
{
	return p440_is_letter(*op);
}

/* "found" is membership if the operator asks for that, else equality. */
static P440Truth
without_order(const char *op, bool found)
{
	if (*op == '~' || strcmp(op, "===") == 0)
		return P440_UNKNOWN;
	if (op[1] == '\0')
		return P440_FALSE;
	return p440_truth(found != (*op == '!' || *op == 'n'));
}

/* Returns whether the operator and the right side make a clause. */
static bool
compare_versions(P440Evaluation *evaluation, P440Span left, const char *op,
				 P440Span right, P440Truth *result)
{
	P440Span in;
	P440Clause clause;
	P440Error error;

	/* That is the answer for a version past the size limit. */
	*result = P440_UNKNOWN;

	evaluation->scratch.length = 0;
	p440_append(&evaluation->scratch, p440_cstring(op));
	p440_append(&evaluation->scratch, right);
	in = p440_trim(p440_written(&evaluation->scratch), p440_is_space);
	if (!p440_clause_scan(&in, &clause, &error))
		return error.kind != P440_SYNTAX;
	if (clause.op == P440_ARBITRARY)
		clause.operand.end = p440_take(&in, p440_is_in_lone_arbitrary).end;
	if (!p440_is_empty(in))
		return false;
	*result = p440_clause_admits_text(&clause, left);
	return true;
}

static P440Truth
compare_texts(P440Evaluation *evaluation, P440Variable variable, P440Span left,
			  const char *op, P440Span right)
{
	P440Truth result;

	if (asks_membership(op))
		return without_order(op, is_substring(left, right));
	if (p440_holds_version(variable) &&
		compare_versions(evaluation, left, op, right, &result))
		return result;
	return without_order(op, p440_same_text(left, right));
}

/* A set of extras equals each of its members, and has no other comparison. */
static P440Truth
compare_with_extras(const P440Evaluation *evaluation, const char *op,
					P440Span name)
{
	if (evaluation->extra_kind == P440_UNKNOWN_EXTRA ||
		(strcmp(op, "==") != 0 && strcmp(op, "!=") != 0))
		return P440_UNKNOWN;
	return without_order(op, is_member(name, &evaluation->environment->extra));
}

P440Truth
p440_comparison_evaluate(P440Evaluation *evaluation,
						 const P440Comparison *comparison)
{
	const P440Operand *sides[] = {&comparison->left, &comparison->right};
	int looked_up = comparison->left.variable == P440_NO_VARIABLE;
	P440Variable variable = sides[looked_up]->variable;
	const char *op = comparison->op;
	P440Span texts[2];
	P440Span *other = &texts[!looked_up];

	p440_check_cancel();
	if (!text_of(evaluation, sides[!looked_up], !looked_up, other))
		return P440_UNKNOWN;
	if (variable == P440_NO_VARIABLE &&
		text_of(evaluation, sides[1], 1, &texts[1]))
		variable = p440_variable_named(texts[1]);

	if (variable == P440_EXTRA)
	{
		evaluation->has_used_extra = true;
		texts[looked_up] = evaluation->extra;
		if (sides[looked_up]->variable == P440_EXTRA &&
			sides[!looked_up]->variable == P440_NO_VARIABLE)
			*other = normalized(evaluation, *other);
		if (evaluation->extra_kind != P440_ONE_EXTRA)
			return compare_with_extras(evaluation, op, *other);
	}
	else
	{
		const P440Value *value;

		if (variable == P440_NO_VARIABLE)
			return P440_UNKNOWN;
		value = &evaluation->environment->values[variable];
		if (!value->is_known || (p440_holds_set(variable) && looked_up == 0))
			return P440_UNKNOWN;
		if (p440_holds_set(variable))
			return without_order(
				op,
				asks_membership(op) &&
					is_member(normalized(evaluation, *other), &value->names));
		texts[looked_up] = p440_written(&value->text);
	}
	return compare_texts(evaluation, variable, texts[0], op, texts[1]);
}

void
p440_evaluation_discard(P440Evaluation *evaluation)
{
	p440_discard(&evaluation->decoded[0]);
	p440_discard(&evaluation->decoded[1]);
	p440_discard(&evaluation->scratch);
}
