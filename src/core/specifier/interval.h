/*
 * interval.h
 *	  What a clause means: an interval of keys, or everything outside one.
 *
 * An interval runs from one "cut", inclusive, to another, exclusive.  A cut is
 * a key.  Where some version is the least one above the place to be marked,
 * the cut is that version: "<2" ends at 2.dev0 and "==1.0" at 1.0.post0.dev0.
 * Three kinds of place have no such version, and are marked by a tag:
 *
 *	  V BEFORE_LOCALS   just after V, below V+0a, V+00a, V+000a and so on
 *	  V AFTER_POSTS     after the post-releases of a final release, below
 *	                    V.1, V.0.1, V.0.0.1 and so on
 *	  TOP               after everything
 *
 * Each place thus has one cut, and an interval holds a version exactly when
 * its low cut is below its high one.  The set relations rest on that.
 */
#ifndef P440_INTERVAL_H
#define P440_INTERVAL_H

#include "clause.h"

typedef struct P440Interval
{
	P440Key low;
	P440Key high;
} P440Interval;

/* The least version, 0.dev0, and the cut after every version. */
extern const uint8_t p440_bottom[4];
extern const uint8_t p440_top[2];

static inline bool
p440_interval_contains(const P440Interval *interval, const uint8_t *key)
{
	return p440_key_compare(key, interval->high.bytes) < 0 &&
		   p440_key_compare(key, interval->low.bytes) >= 0;
}

/* Close a cut with ".dev0", the least version that starts as it does. */
static inline void
p440_finish_with_dev0(P440Key *cut, uint8_t *out)
{
	*out++ = P440_TAG_DEV;
	*out++ = P440_NUMBER_ZERO;
	p440_key_finish(cut, out, 0);
}

/* The interval that a clause admits, or for != the one that it excludes. */
extern void p440_clause_interval(const P440Clause *clause,
								 P440Interval *interval);

/* The cut just after a version and its local variants. */
extern void p440_cut_after_locals(P440Key *cut, const P440Parts *version);

/*
 * Index conditions need versions that can be stored, not cuts.  These give one
 * at or below the cut, and one at or above every version below the cut.  They
 * return whether the version is the cut itself.
 */
extern bool p440_cut_round_down(P440Key *version, const uint8_t *cut);
extern bool p440_cut_round_up(P440Key *version, const uint8_t *cut);

#endif /* P440_INTERVAL_H */
