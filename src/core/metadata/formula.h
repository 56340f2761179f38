/*
 * formula.h
 *	  What is left of markers once all that is known has been put in: questions
 *	  about the missing variables, joined by "and" and "or".
 *
 * A marker has no "not".  So to take any part of it for true can make the whole
 * true, but never false, and that is what happens to a part past a limit.
 */
#ifndef P440_FORMULA_H
#define P440_FORMULA_H

#include "comparison.h"

#define P440_MAX_NODES 2000

/* A step is a node visited or a byte read, and takes a few nanoseconds. */
#define P440_MAX_STEPS 5000000

/* A P440Truth, or P440_FIRST_NODE plus the place of a node. */
typedef uint16_t P440Term;

#define P440_FIRST_NODE (P440_TRUE + 1)

typedef struct P440Node
{
	/* False for "and", true for "or", and unknown for a question. */
	P440Truth decisive;
	P440Term left;
	P440Term right;
	P440Question question; /* with a copy of its text */
} P440Node;

/* It starts as all zeros, and grows with p440_alloc(). */
typedef struct P440Formula
{
	P440Writer nodes; /* distinct, and each after those that it joins */
	size_t steps;
	bool is_cut_short; /* by a limit */
} P440Formula;

/* Count work that is about to be done.  False if it is past the limit. */
extern bool p440_spend(P440Formula *formula, size_t steps);

extern P440Term p440_formula_ask(P440Formula *formula,
								 const P440Question *question);
extern P440Term p440_formula_join(P440Formula *formula, P440Truth decisive,
								  P440Term left, P440Term right);
extern void p440_formula_discard(P440Formula *formula);

/* These two need no formula for terms that are truths. */
static inline P440Term
p440_both(P440Formula *formula, P440Term a, P440Term b)
{
	return a < P440_FIRST_NODE && b < P440_FIRST_NODE
			   ? p440_and(a, b)
			   : p440_formula_join(formula, P440_FALSE, a, b);
}

static inline P440Term
p440_either(P440Formula *formula, P440Term a, P440Term b)
{
	return a < P440_FIRST_NODE && b < P440_FIRST_NODE
			   ? p440_or(a, b)
			   : p440_formula_join(formula, P440_TRUE, a, b);
}

#endif /* P440_FORMULA_H */
