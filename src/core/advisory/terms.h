/*
 * terms.h
 *	  The parts that ranges are stated in: OSV's events, or comparisons.  Those
 *	  of one list come in any order, and apply in that of their versions.
 */
#ifndef P440_TERMS_H
#define P440_TERMS_H

#include "affected.h"

/* Lower bounds, then the two that name one version, then upper bounds. */
typedef enum P440TermKind
{
	P440_FROM,    /* >=, introduced */
	P440_ABOVE,   /* > */
	P440_EXACTLY, /* = */
	P440_EXCEPT,  /* != */
	P440_BELOW,   /* <, fixed */
	P440_THROUGH, /* <=, last_affected */
	P440_LIMIT    /* limit */
} P440TermKind;

/* A lower bound with no version is below all, and an upper one above all. */
typedef struct P440Term
{
	P440TermKind kind;
	const P440Named *version;
	P440Span written; /* for errors */

	/* These are set when it is added. */
	const P440Named *place; /* the version that it is ordered by */
	size_t list;
	size_t position;
	size_t start; /* the position of the last P440_FROM up to here */
} P440Term;

typedef struct P440Terms
{
	P440Term *start;
	P440Term *end;
} P440Terms;

/* Add a term to the list that is being read. */
extern void p440_terms_add(P440Affected *affected, P440Term term);

/* Those added so far, as written.  They last until the next is added. */
extern P440Terms p440_terms_all(P440Affected *affected);

/* Take the first list, and order it by place and then as written. */
extern P440Terms p440_terms_take_list(P440Terms *all);

/* Take those at the first place of a list. */
extern P440Terms p440_terms_take_place(P440Terms *list);

/*
 * Where the range starts or ends.  For = and !=, that is before the version.
 * Every version must have been named.
 */
extern P440Edge p440_term_edge(P440Affected *affected, const P440Term *term);

/* An inclusive lower bound of 0 also takes in the pre-releases of 0. */
extern bool p440_term_is_from_zero(const P440Term *term);

/* Read an optional operator and a bound. */
extern bool p440_term_scan(P440Affected *affected, P440Span *in, P440Term *term,
						   P440Error *error);

/* Add the part of a range that is below a != term, and keep the rest. */
extern void p440_term_interrupt(P440Affected *affected, const P440Term *term,
								P440Edge *low, P440Edge high);

#endif /* P440_TERMS_H */
