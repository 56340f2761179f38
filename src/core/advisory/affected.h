/*
 * affected.h
 *	  The versions that an advisory covers, as ranges in the total order.
 *
 * A reader names versions and adds ranges between edges of them.  Whether an
 * edge takes in a release's local builds depends on what else the advisory
 * names, so that is settled last.
 */
#ifndef P440_AFFECTED_H
#define P440_AFFECTED_H

#include "core/specifier/specifier.h"

/* A version that an advisory names, as a key. */
typedef struct P440Named
{
	struct P440Named *previous;
	size_t length;
	uint8_t bytes[];
} P440Named;

/* In ascending order. */
typedef enum P440Side
{
	P440_BELOW_ALL,
	P440_BEFORE,
	P440_AFTER,
	P440_AFTER_BUILDS, /* also after its local builds, unless one is named */
	P440_ABOVE_ALL
} P440Side;

/* A place between versions. */
typedef struct P440Edge
{
	P440Side side;
	const P440Named *version; /* NULL below all and above all */
} P440Edge;

#define P440_OPEN_START ((P440Edge){P440_BELOW_ALL, NULL})
#define P440_OPEN_END ((P440Edge){P440_ABOVE_ALL, NULL})

typedef struct P440Range
{
	P440Edge low;
	P440Edge high;
	size_t position;
} P440Range;

/* It starts as all zeros, and grows with p440_alloc(). */
typedef struct P440Affected
{
	P440Named *last_named;
	P440Writer ranges; /* of P440Range */
	P440Writer terms;  /* of the range being read: see terms.h */
} P440Affected;

/* Read UTF-8 as a version or its suggestion.  NULL if it has neither. */
extern const P440Named *p440_affected_name(P440Affected *affected,
										   P440Span text);

/* The same for a bound, which must have one. */
extern const P440Named *p440_affected_bound(P440Affected *affected,
											P440Span text, P440Error *error);

extern int p440_edge_compare(P440Edge a, P440Edge b);

/* Ranges may overlap.  One whose edges are out of order adds nothing. */
extern void p440_affected_add(P440Affected *affected, P440Edge low,
							  P440Edge high);
extern void p440_affected_add_exact(P440Affected *affected,
									const P440Named *version);

/* What a specifier admits, but that === admits every spelling. */
extern void p440_affected_add_specifier(P440Affected *affected,
										P440Specifier specifier);

/*
 * The ranges, ascending and apart.  No edge is AFTER_BUILDS, and every version
 * can be stored.  They last until the discard.
 */
extern const P440Range *p440_affected_finish(P440Affected *affected,
											 size_t *count);
extern void p440_affected_discard(P440Affected *affected);

#endif /* P440_AFFECTED_H */
