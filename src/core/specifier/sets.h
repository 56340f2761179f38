/*
 * sets.h
 *	  A specifier as a set of versions: membership, relations between sets, and
 *	  choosing among the members.  Nothing here allocates.
 */
#ifndef P440_SETS_H
#define P440_SETS_H

#include "core/base/truth.h"
#include "specifier.h"

/* The narrowest interval around a set.  An empty set has low above high. */
typedef struct P440Hull
{
	const uint8_t *low;
	const uint8_t *high;
	bool is_exact; /* the set is all of the interval */
} P440Hull;

/* What an installer does with pre-releases. */
typedef enum P440Prereleases
{
	P440_PRERELEASES_DEFAULT,
	P440_PRERELEASES_ALLOWED,
	P440_PRERELEASES_REFUSED
} P440Prereleases;

/* An installer picks the greatest version of the highest standing. */
typedef enum P440Standing
{
	P440_EXCLUDED,
	P440_FALLBACK,
	P440_PREFERRED
} P440Standing;

static inline bool
p440_matches(const uint8_t *key, size_t length, P440Specifier specifier)
{
	const uint8_t *cut = p440_first_cut(specifier);
	bool inside = false;

	if (p440_specifier_has(specifier, P440_FLAG_ARBITRARY))
		return (size_t) (p440_next_cut(cut) - cut) == length &&
			   memcmp(key, cut, length) == 0;

	/*
	 * This is p440_key_compare() and p440_next_cut() in one pass.  It is
	 * simpler because these cuts count no zeros: each ends with the least END
	 * alone.
	 */
	for (;; inside = !inside)
	{
		const uint8_t *at = key;

		for (; *at == *cut && *cut != P440_TAG_END; at++)
			cut++;
		if (*at < *cut)
			return inside;
		while (*cut++ != P440_TAG_END)
			;
	}
}

static inline bool
p440_is_satisfiable(P440Specifier specifier)
{
	return !p440_is_top(p440_first_cut(specifier));
}

/* The standing of a version that matches. */
static inline P440Standing
p440_standing(const uint8_t *key, P440Prereleases prereleases)
{
	if (prereleases == P440_PRERELEASES_ALLOWED || !p440_key_is_prerelease(key))
		return P440_PREFERRED;
	return prereleases == P440_PRERELEASES_REFUSED ? P440_EXCLUDED
												   : P440_FALLBACK;
}

/* Whether "a" is picked over "b".  Of two equal versions, neither is. */
static inline bool
p440_outranks(const uint8_t *a, P440Standing a_standing, const uint8_t *b,
			  P440Standing b_standing)
{
	if (a_standing != b_standing)
		return a_standing > b_standing;
	return p440_key_compare(a, b) > 0;
}

static inline P440Standing
p440_standing_under(const uint8_t *key, size_t length, P440Specifier specifier,
					P440Prereleases prereleases)
{
	if (!p440_matches(key, length, specifier))
		return P440_EXCLUDED;
	if (prereleases == P440_PRERELEASES_DEFAULT &&
		p440_specifier_has(specifier, P440_FLAG_PRERELEASES))
		prereleases = P440_PRERELEASES_ALLOWED;
	return p440_standing(key, prereleases);
}

/* Membership for any text, which === compares as it is written. */
extern bool p440_text_matches(P440Span text, P440Specifier specifier);

/* The same for one clause.  Unknown for a version past the size limit. */
extern P440Truth p440_clause_admits_text(const P440Clause *clause,
										 P440Span text);

/*
 * The version that an == without a wildcard or an === names, if the specifier
 * admits it.  False if there is none.
 */
extern bool p440_pin(P440Specifier specifier, P440Key *pin);

extern P440Hull p440_hull(P440Specifier specifier);
extern bool p440_overlaps_interval(P440Specifier specifier, const uint8_t *low,
								   const uint8_t *high);

/*
 * How much of the way from one key to a greater one is in the set, from 0 to 1
 * by p440_key_distance().  Negative if the two are too close to measure.
 */
extern double p440_coverage(P440Specifier specifier, const uint8_t *low,
							const uint8_t *high);

extern bool p440_overlaps(P440Specifier a, P440Specifier b);
extern bool p440_is_subset(P440Specifier a, P440Specifier b);

#endif /* P440_SETS_H */
