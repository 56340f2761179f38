/*
 * affected.h
 *	  The versions that an advisory covers, as ranges in the total order.
 *
 * A reader first names all of its versions, and then adds ranges between edges
 * of them.  That is because whether an edge takes in a release's local builds
 * depends on what else the advisory names.
 */
#ifndef P440_AFFECTED_H
#define P440_AFFECTED_H

#include "core/base/arena.h"
#include "core/specifier/specifier.h"

/* A version that an advisory names, as a key. */
typedef struct P440Named
{
	size_t length;

	/*
	 * It, or what stands for it where its text leaves a doubt.  A lower bound
	 * drops a label that a repair made: 1.0-NA starts at 1.0.  An inclusive
	 * upper bound also reaches its text with dots for all separators, if that
	 * is a version.
	 */
	const struct P440Named *as_start; /* as a lower bound */
	const struct P440Named *as_last;  /* as an inclusive upper bound */

	uint8_t bytes[];
} P440Named;

/* In ascending order. */
typedef enum P440Side
{
	P440_BELOW_ALL,
	P440_BEFORE,
	P440_AFTER,
	P440_AFTER_EXACT,  /* and its builds, unless the advisory names one */
	P440_AFTER_BUILDS, /* of its release, unless one of them is a fix */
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

/* Releases, each as a P440Span of a key. */
typedef struct P440Releases
{
	P440Writer spans;
	bool is_sorted;
} P440Releases;

/* It starts as all zeros, and grows with p440_alloc(). */
typedef struct P440Affected
{
	P440Arena named;          /* holds each P440Named */
	P440Releases with_builds; /* of which a local build is named */
	P440Releases with_fixes;  /* of which one is a fix */
	P440Writer terms;         /* see terms.h */
	size_t finished_lists;    /* of terms */
	P440Writer ranges;        /* of P440Range */
} P440Affected;

extern P440Named *p440_affected_keep(P440Affected *affected,
									 const P440Key *key);

/* Read UTF-8 as a version or its suggestion.  NULL if it has neither. */
extern const P440Named *p440_affected_name(P440Affected *affected,
										   P440Span text);

/* The same for a bound, which must have one. */
extern const P440Named *p440_affected_bound(P440Affected *affected,
											P440Span text, P440Error *error);

/* Say that a version is a fix, and ask whether a build like it is so. */
extern void p440_affected_spare(P440Affected *affected,
								const P440Named *version);
extern bool p440_affected_has_fixed_build(P440Affected *affected,
										  const P440Named *version);

/* The version without its local label. */
extern const P440Named *p440_affected_release(P440Affected *affected,
											  const P440Named *version);

/* Move an edge past the builds that it takes in, once all is named. */
extern P440Edge p440_affected_widen(P440Affected *affected, P440Edge edge);

extern int p440_edge_compare(P440Edge a, P440Edge b);

static inline P440Edge
p440_lower_edge(P440Edge a, P440Edge b)
{
	return p440_edge_compare(b, a) < 0 ? b : a;
}

static inline P440Edge
p440_higher_edge(P440Edge a, P440Edge b)
{
	return p440_edge_compare(b, a) > 0 ? b : a;
}

/* Ranges may overlap.  One whose edges are out of order adds nothing. */
extern void p440_affected_add(P440Affected *affected, P440Edge low,
							  P440Edge high);

/* This one may come before all is named. */
extern void p440_affected_add_exact(P440Affected *affected,
									const P440Named *version);

/* What a specifier admits, but that === admits every spelling. */
extern void p440_affected_add_specifier(P440Affected *affected,
										P440Specifier specifier);

/*
 * The ranges, ascending and apart, with each edge open, BEFORE or AFTER.  They
 * last until the discard.  The version of an edge may be past the size limit.
 */
extern P440Range *p440_affected_merge(P440Affected *affected, size_t *count);

/* The same, with versions that can be stored. */
extern const P440Range *p440_affected_finish(P440Affected *affected,
											 size_t *count);
extern void p440_affected_discard(P440Affected *affected);

#endif /* P440_AFFECTED_H */
