/*
 * key.h
 *	  The stored form of a version, whose bytes compare in PEP 440 order.
 *
 * With N for a number in the code of number.h:
 *
 *	  [HIGH N]       the epoch, unless it is 0
 *	  N...           the release without its trailing zeros, but at least one
 *	  [A|B|RC N]     pre-release
 *	  [POST N]       post-release
 *	  [DEV N]        development release
 *	  [LOCAL ...]... each segment of the local label: its characters, or HIGH N
 *	  END...         the count of dropped zeros in octal, one END+digit a byte
 *
 * The tags are ordered DEV < A < B < RC < END < LOCAL < POST < N < HIGH.  All
 * of the standard's ordering follows from that:
 *
 *	  1.0.dev3       21 01 23 09
 *	  1.0rc1         21 04 21 09
 *	  1              21 08
 *	  1.0.0          21 0A
 *	  1.0+ab.5       21 11 61 62 11 FE 25 09
 *	  1.0.post2      21 12 22 09
 *	  1.0.1          21 20 21 08
 *	  2024.12        CA 38 2C 08
 *	  1!0.5          FE 21 20 25 08
 *
 * A byte below 20 is always a tag, so a key can be searched without decoding
 * its numbers, and it ends itself as a C string does.  Comparison stops at the
 * first END and takes all ENDs as alike, so 1 equals 1.0.0.  The bytes before
 * END, the "body", are therefore what a hash may cover.
 *
 * Users' tables and indexes hold these bytes.  They must never change.
 */
#ifndef P440_KEY_H
#define P440_KEY_H

#include "core/base/error.h"
#include "number.h"

enum
{
	P440_TAG_DEV = 0x01,
	P440_TAG_A = 0x02,
	P440_TAG_B = 0x03,
	P440_TAG_RC = 0x04,
	P440_TAG_END = 0x08, /* to 0x0F */
	P440_TAG_LOCAL = 0x11,
	P440_TAG_POST = 0x12,
	P440_TAG_HIGH = 0xFE,

	/* These are in no version.  They mark places between: see interval.h. */
	P440_TAG_BEFORE_LOCALS = 0x10,
	P440_TAG_AFTER_POSTS = 0x13,
	P440_TAG_TOP = 0xFF
};

#define P440_END_BITS 3

/*
 * The densest text is a local label of one-digit segments, at three bytes for
 * two characters.  The rest is for the parser's look-ahead and for bounds.
 */
#define P440_KEY_ROOM (P440_MAX_VERSION * 3 / 2 + 64)

/* Room to build a key in.  Functions that only read one take its bytes. */
typedef struct P440Key
{
	size_t length;
	uint8_t bytes[P440_KEY_ROOM];
} P440Key;

/*
 * Where the parts of a key start.  Those after the release start at their tag,
 * and one that is absent starts where the next one does.
 */
typedef struct P440Parts
{
	const uint8_t *start;
	const uint8_t *release;
	const uint8_t *pre;
	const uint8_t *post;
	const uint8_t *dev;
	const uint8_t *local;
	const uint8_t *end;
	size_t stored_numbers; /* in the release */
	size_t dropped_zeros;
} P440Parts;

static inline bool
p440_is_end(uint8_t byte)
{
	return (uint8_t) (byte - P440_TAG_END) < (1 << P440_END_BITS);
}

static inline int
p440_key_compare(const uint8_t *a, const uint8_t *b)
{
	for (; *a == *b; a++, b++)
		if (p440_is_end(*a))
			return 0;
	return p440_is_end(*a) && p440_is_end(*b) ? 0 : *a - *b;
}

static inline size_t
p440_key_body_length(const uint8_t *key)
{
	size_t length = 1;

	while (!p440_is_end(key[length]))
		length++;
	return length;
}

/* The same, but quicker, for a key whose length is known. */
static inline size_t
p440_key_body_within(const uint8_t *key, size_t length)
{
	do
		length--;
	while (p440_is_end(key[length - 1]));
	return length;
}

/* A development release counts as a pre-release, as in packaging. */
static inline bool
p440_key_is_prerelease(const uint8_t *key)
{
	while (*key >= P440_TAG_END && !p440_is_end(*key))
		key++;
	return *key < P440_TAG_END;
}

/* Close a key whose body ends at "out". */
static inline void
p440_key_finish(P440Key *key, uint8_t *out, size_t dropped_zeros)
{
	int shift = 0;

	while (dropped_zeros >> shift >> P440_END_BITS != 0)
		shift += P440_END_BITS;
	for (; shift >= 0; shift -= P440_END_BITS)
		*out++ = (uint8_t) (P440_TAG_END +
							(dropped_zeros >> shift) % (1 << P440_END_BITS));
	key->length = (size_t) (out - key->bytes);
}

static inline bool
p440_has_pre(const P440Parts *parts)
{
	return parts->pre != parts->post;
}

static inline bool
p440_has_post(const P440Parts *parts)
{
	return parts->post != parts->dev;
}

static inline bool
p440_has_dev(const P440Parts *parts)
{
	return parts->dev != parts->local;
}

static inline bool
p440_has_local(const P440Parts *parts)
{
	return parts->local != parts->end;
}

/* How many numbers the release was written with. */
static inline size_t
p440_release_count(const P440Parts *parts)
{
	return parts->stored_numbers + parts->dropped_zeros;
}

/* A key's length is needed only to find the last of its ENDs. */
extern P440Parts p440_key_split(const uint8_t *key, size_t length);

/* The code of the epoch, and of the release number at "index"; 0 if absent. */
extern const uint8_t *p440_epoch(const P440Parts *parts);
extern const uint8_t *p440_release_number(const P440Parts *parts, size_t index);

/* Start "key" with the bytes of another, up to "stop".  Returns their end. */
extern uint8_t *p440_key_copy(P440Key *key, const P440Parts *parts,
							  const uint8_t *stop);

/* The epoch and the first "count" release numbers, padded with zeros. */
extern void p440_key_series(P440Key *key, const P440Parts *parts, size_t count);

/*
 * Roughly a - b, reading the first 16 bytes of each as a fraction.  It guides
 * the layout of GiST indexes and has no meaning in PEP 440.
 */
extern double p440_key_distance(const uint8_t *a, const uint8_t *b);

#endif /* P440_KEY_H */
