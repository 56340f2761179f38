/*
 * latest.h
 *	  The order in which the latest release is the greatest: all pre-releases,
 *	  then all other versions, each part in PEP 440 order.
 *
 * Two keys are equal in it exactly when they are in PEP 440 order.  Users'
 * indexes are in this order.  It must never change.
 */
#ifndef P440_LATEST_H
#define P440_LATEST_H

#include "key.h"

/*
 * One tag anywhere makes a key a pre-release's.  So the bytes that two keys
 * share are read once, and without such a tag in them the rests decide.
 */
static inline int
p440_latest_compare(const uint8_t *a, const uint8_t *b)
{
	int order;

	for (; *a == *b; a++, b++)
		if (*a < P440_TAG_END || p440_is_end(*a))
			return p440_key_compare(a, b);
	order = p440_key_is_prerelease(b) - p440_key_is_prerelease(a);
	return order != 0 ? order : p440_key_compare(a, b);
}

/*
 * A key's abbreviation in this order, from the one of abbreviate.h.  The bit
 * that this drops can make two of them equal, but cannot swap them.
 */
static inline uint64_t
p440_latest_abbreviation(const uint8_t *key, uint64_t abbreviation)
{
	return (uint64_t) !p440_key_is_prerelease(key) << 63 | abbreviation >> 1;
}

#endif /* P440_LATEST_H */
