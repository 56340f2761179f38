/*
 * intersection.h
 *	  The distinct clauses of any number of specifiers, in the order met.
 */
#ifndef P440_INTERSECTION_H
#define P440_INTERSECTION_H

#include "specifier.h"

/* It starts as all zeros, and grows with p440_alloc(). */
typedef struct P440Intersection
{
	P440Writer text;       /* a specifier in normal form */
	P440Writer identities; /* of its clauses: see specifier.h */
	uint32_t *slots;       /* a hash table of 1 + their offsets */
	size_t slot_count;     /* a power of two, over twice the clauses */
	size_t clause_count;
} P440Intersection;

/* These return false if the clauses no longer fit in a specifier. */
extern bool p440_intersection_add(P440Intersection *all,
								  P440Specifier specifier);

/* The same for the text of a valid specifier. */
extern bool p440_intersection_add_text(P440Intersection *all, P440Span text);

extern P440Span p440_intersection_text(const P440Intersection *all);

/* The result of these two comes from p440_alloc(). */
extern P440Specifier p440_intersection_result(const P440Intersection *all);
extern bool p440_specifier_intersect(P440Specifier a, P440Specifier b,
									 P440Specifier *result);

/* Whether the intersection of "a" and "b" is "a", byte for byte. */
extern bool p440_specifier_absorbs(P440Specifier a, P440Specifier b);

#endif /* P440_INTERSECTION_H */
