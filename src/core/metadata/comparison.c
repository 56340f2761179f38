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
	if (p440_is_empty(part))
		return true;
	while (p440_length(whole) >= p440_length(part))
	{
		const char *at = memchr(whole.start, *part.start,
								p440_length(whole) - p440_length(part) + 1);

		if (at == NULL)
			break;
		if (memcmp(at, part.start, p440_length(part)) == 0)
			return true;
		p440_check_cancel();
		whole.start = at + 1;
	}
	return false;
}

static bool
is_member(P440Span name, P440Span names)
{
	for (; !p440_is_empty(names); p440_check_cancel())
		if (p440_same_text(p440_take_until(&names, '\0'), name))
			return true;
	return false;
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

P440Truth
p440_clause_of(P440Evaluation *evaluation, const char *op, P440Span right,
			   P440Clause *clause)
{
	P440Span in;
	P440Error error;

	evaluation->scratch.length = 0;
	p440_append(&evaluation->scratch, p440_cstring(op));
	p440_append(&evaluation->scratch, right);
	in = p440_trim(p440_written(&evaluation->scratch), p440_is_space);
	if (!p440_clause_scan(&in, clause, &error))
		return error.kind == P440_SYNTAX ? P440_FALSE : P440_UNKNOWN;
	if (clause->op == P440_ARBITRARY)
		clause->operand.end = p440_take(&in, p440_is_in_lone_arbitrary).end;
	return p440_truth(p440_is_empty(in));
}

P440Truth
p440_question_answer(P440Evaluation *evaluation, const P440Question *question,
					 P440Span value)
{
	const char *op = question->op;
	P440Span left = question->is_reversed ? question->text : value;
	P440Span right = question->is_reversed ? value : question->text;

	if (p440_holds_set(question->variable))
		return without_order(op, p440_asks_membership(question) &&
									 is_member(left, right));
	if (p440_asks_membership(question))
		return without_order(op, is_substring(left, right));
	if (p440_holds_version(question->variable))
	{
		P440Clause clause;
		P440Truth is_clause = p440_clause_of(evaluation, op, right, &clause);

		if (is_clause == P440_TRUE)
			return p440_clause_admits_text(&clause, left);
		if (is_clause == P440_UNKNOWN)
			return P440_UNKNOWN;
	}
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
	return without_order(
		op, is_member(name, p440_names_text(&evaluation->environment->extra)));
}

P440Truth
p440_question_evaluate(P440Evaluation *evaluation, const P440Question *question)
{
	const P440Value *value;

	if (question->variable == P440_EXTRA)
	{
		evaluation->has_used_extra = true;
		return evaluation->extra_kind == P440_ONE_EXTRA
				   ? p440_question_answer(evaluation, question,
										  evaluation->extra)
				   : compare_with_extras(evaluation, question->op,
										 question->text);
	}
	value = &evaluation->environment->values[question->variable];
	if (!value->is_known)
		return P440_UNKNOWN;
	return p440_question_answer(evaluation, question,
								p440_holds_set(question->variable)
									? p440_names_text(&value->names)
									: p440_written(&value->text));
}

bool
p440_comparison_read(P440Evaluation *evaluation,
					 const P440Comparison *comparison, P440Question *question)
{
	const P440Operand *sides[] = {&comparison->left, &comparison->right};
	int looked_up = comparison->left.variable == P440_NO_VARIABLE;
	P440Span name;

	p440_check_cancel();
	question->variable = sides[looked_up]->variable;
	question->is_reversed = looked_up == 1;
	question->op = comparison->op;
	if (!text_of(evaluation, sides[!looked_up], !looked_up, &question->text))
		return false;
	if (question->variable == P440_NO_VARIABLE &&
		text_of(evaluation, sides[1], 1, &name))
		question->variable = p440_variable_named(name);

	if (p440_holds_set(question->variable) || p440_names_an_extra(comparison))
		question->text = normalized(evaluation, question->text);
	return question->variable != P440_NO_VARIABLE &&
		   (question->is_reversed || !p440_holds_set(question->variable));
}

void
p440_evaluation_discard(P440Evaluation *evaluation)
{
	p440_discard(&evaluation->decoded[0]);
	p440_discard(&evaluation->decoded[1]);
	p440_discard(&evaluation->scratch);
}
