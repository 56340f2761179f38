/*
 * terms.h
 *	  The parts that one range is stated in: OSV's events, or comparisons.  They
 *	  come in any order, and apply in that of their versions.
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

typedef struct P440Term
{
	P440TermKind kind;
	const P440Named *version;
	size_t rank;      /* among terms of one version */
	P440Span written; /* for errors */
} P440Term;

typedef struct P440Terms
{
	const P440Term *start;
	const P440Term *end;
} P440Terms;

/*
 * The terms collected so far, in order.  They last until the next is added.  A
 * term without a version is below all, but for a limit.
 */
extern P440Terms p440_terms_take(P440Affected *affected);

extern bool p440_same_version(const P440Term *a, const P440Term *b);

/* Where the range starts or ends.  For = and !=, that is before the version. */
extern P440Edge p440_term_edge(const P440Term *term);

/* Read an optional operator and a bound.  The term's rank is its kind. */
extern bool p440_term_scan(P440Affected *affected, P440Span *in, P440Term *term,
						   P440Error *error);

/* End the range that starts at "low" for a != term, and start another. */
extern void p440_term_interrupt(P440Affected *affected, const P440Term *term,
								P440Edge *low);

#endif /* P440_TERMS_H */
