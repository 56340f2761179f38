/*
 * comparison.h
 *	  One comparison of a marker, and what it comes to in an environment.
 */
#ifndef P440_COMPARISON_H
#define P440_COMPARISON_H

#include "core/base/truth.h"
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

extern P440Truth p440_comparison_evaluate(P440Evaluation *evaluation,
										  const P440Comparison *comparison);
extern void p440_evaluation_discard(P440Evaluation *evaluation);

#endif /* P440_COMPARISON_H */
