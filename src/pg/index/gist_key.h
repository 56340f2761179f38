/*
 * gist_key.h
 *	  The keys of a GiST index on specifiers.
 *
 * An index key is a bytea of two cuts: an interval around everything that the
 * specifiers below it admit.  Long cuts are shortened outward, so keys stay
 * small whatever the specifier, and every hit is rechecked.  A specifier that
 * admits nothing has its low cut above its high one, which widens no union and
 * meets no query.
 *
 * Users' indexes hold these keys.  Their form must never change.
 */
#ifndef PEP440_GIST_KEY_H
#define PEP440_GIST_KEY_H

#include "core/specifier/sets.h"
#include "pg/base/datum.h"

/* Enough for a release with a timestamp and a short local label. */
#define LONGEST_CUT 32

typedef struct Extent
{
	const uint8 *low;
	const uint8 *high;
} Extent;

static inline Extent
key_interval(Datum key)
{
	const uint8 *low = bytes_of(unpack(key));
	const uint8 *high = low + 1;

	while (*high++ != P440_TAG_END)
		;
	return (Extent){low, high};
}

/* "filler" is below or above any byte that it can replace. */
static inline uint8 *
put_cut(uint8 *out, const uint8 *cut, uint8 filler)
{
	size_t length = Min(p440_key_body_length(cut), LONGEST_CUT);

	memcpy(out, cut, length);
	if (!p440_is_end(cut[length]))
		out[length - 1] = filler;
	out[length] = P440_TAG_END;
	return out + length + 1;
}

static inline Datum
interval_key(Extent interval)
{
	uint8 bytes[2 * (LONGEST_CUT + 1)];
	uint8 *end =
		put_cut(put_cut(bytes, interval.low, 0), interval.high, P440_TAG_TOP);

	return bytes_datum(bytes, end - bytes);
}

static inline Extent
span_both(Extent a, Extent b)
{
	return (Extent){p440_key_compare(a.low, b.low) <= 0 ? a.low : b.low,
					p440_key_compare(a.high, b.high) >= 0 ? a.high : b.high};
}

#endif /* PEP440_GIST_KEY_H */
