/*
 * comparison.h
 *	  One comparison of a marker, and what it comes to in an environment.
 */
#ifndef P440_COMPARISON_H
#define P440_COMPARISON_H

#include "core/base/truth.h"
#include "core/specifier/clause.h"
#include "environment.h"

typedef struct P440Operand
{
	P440Variable variable; /* P440_NO_VARIABLE for a quoted string */
	P440Span quoted;
} P440Operand;

typedef struct P440Comparison
{
	P440Operand left;
	const char *op; /* as in a specifier, or "in" or "not in" */
	P440Operand right;
} P440Comparison;

/* A comparison as it is understood: of one variable's value with a text. */
typedef struct P440Question
{
	P440Variable variable;
	bool is_reversed; /* the text is on the left */
	const char *op;
	P440Span text;
} P440Question;

/* The buffers start as all zeros, and grow with p440_alloc(). */
typedef struct P440Evaluation
{
	const P440Environment *environment;
	P440ExtraKind extra_kind;
	P440Span extra; /* for P440_ONE_EXTRA */
	bool has_used_extra;
	P440Writer decoded[2];
	P440Writer scratch;
} P440Evaluation;

/* Whether it is of "extra" with a quoted string. */
static inline bool
p440_names_an_extra(const P440Comparison *comparison)
{
	P440Variable left = comparison->left.variable;
	P440Variable right = comparison->right.variable;

	return (left == P440_EXTRA && right == P440_NO_VARIABLE) ||
		   (left == P440_NO_VARIABLE && right == P440_EXTRA);
}

static inline bool
p440_asks_membership(const P440Question *question)
{
	return p440_is_letter(*question->op);
}

/*
 * False if no values could give the comparison an answer.  The question's text
 * lasts until the next comparison is read.
 */
extern bool p440_comparison_read(P440Evaluation *evaluation,
								 const P440Comparison *comparison,
								 P440Question *question);

/* In the environment; and for a value, which for a set is its names' text. */
extern P440Truth p440_question_evaluate(P440Evaluation *evaluation,
										const P440Question *question);
extern P440Truth p440_question_answer(P440Evaluation *evaluation,
									  const P440Question *question,
									  P440Span value);

/*
 * Whether an operator and a right side make a clause: unknown if its version is
 * past the size limit.  The clause lasts until the evaluation is next used.
 */
extern P440Truth p440_clause_of(P440Evaluation *evaluation, const char *op,
								P440Span right, P440Clause *clause);

extern void p440_evaluation_discard(P440Evaluation *evaluation);

#endif /* P440_COMPARISON_H */
