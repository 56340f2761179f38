/*
 * truth.h
 *	  Three-valued logic, as in SQL.
 */
#ifndef P440_TRUTH_H
#define P440_TRUTH_H

#include <stdbool.h>

/* In this order, "and" is the lesser of two and "or" the greater. */
typedef enum P440Truth
{
	P440_FALSE,
	P440_UNKNOWN,
	P440_TRUE
} P440Truth;

static inline P440Truth
p440_truth(bool value)
{
	return value ? P440_TRUE : P440_FALSE;
}

static inline P440Truth
p440_and(P440Truth a, P440Truth b)
{
	return a < b ? a : b;
}

static inline P440Truth
p440_or(P440Truth a, P440Truth b)
{
	return a > b ? a : b;
}

#endif /* P440_TRUTH_H */
