/*
 * abbreviate.h
 *	  Keys as 64-bit integers, for sorting.
 *
 * The first bytes of a key would not tell the nightly builds of one release
 * apart.  So keys are abbreviated against a pivot, which may be any of them:
 * one byte says how far a key follows the pivot and on which side it leaves,
 * and seven more are the key's own from there.  The further a key follows the
 * pivot, the closer to it it sorts, so if two abbreviations differ their keys
 * compare as they do.  Abbreviations are never stored.
 */
#ifndef P440_ABBREVIATE_H
#define P440_ABBREVIATE_H

#include "key.h"

/* Half of a byte's values count up to the pivot, and half count away. */
typedef struct P440Pivot
{
	uint8_t bytes[128];
} P440Pivot;

static inline void
p440_pivot_set(P440Pivot *pivot, const uint8_t *key)
{
	size_t length = p440_key_body_length(key);

	if (length >= sizeof(pivot->bytes))
		length = sizeof(pivot->bytes) - 1;
	memcpy(pivot->bytes, key, length);
	pivot->bytes[length] = P440_TAG_END;
}

/* A key that ends early is padded with zeros, and loses the count in END. */
static inline uint64_t
p440_abbreviate(const uint8_t *key, const P440Pivot *pivot)
{
	size_t shared = 0;
	uint64_t result;

	while (key[shared] == pivot->bytes[shared] && key[shared] != P440_TAG_END)
		shared++;
	result = key[shared] < pivot->bytes[shared] ? shared : 0xFF - shared;

	key += shared;
	for (int left = 48; left >= 0; left -= 8, key++)
	{
		if (p440_is_end(*key))
			return (result << 8 | P440_TAG_END) << left;
		result = result << 8 | *key;
	}
	return result;
}

/* Whether an abbreviation reaches the end of its key. */
static inline bool
p440_abbreviation_is_whole(uint64_t abbreviation)
{
	return (uint8_t) abbreviation == 0 ||
		   (uint8_t) abbreviation == P440_TAG_END;
}

#endif /* P440_ABBREVIATE_H */
