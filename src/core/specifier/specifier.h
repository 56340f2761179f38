/*
 * specifier.h
 *	  The stored form of a specifier.  It holds one section for each use, so
 *	  that matching, comparing and printing have nothing to work out:
 *
 *	  flags      one byte
 *	  cuts       ascending, and ending with TOP (see interval.h).  Membership
 *	             starts at the first, ends at the second, and so on.
 *	  identity   the distinct clauses, sorted, then NUL.  Each is its operator
 *	             (in lower case with a wildcard), its operand and FF.  The
 *	             operand is text for ===, a whole key where trailing zeros
 *	             matter, and otherwise the body of a key.
 *	  text       the normal form, to the end of the value
 *
 * So ">=1.4,<2" is
 *
 *	  00   21 24 08  22 01 20 08  FF 08   'H' 21 24 FF  'L' 22 FF  00 ">=1.4,<2"
 *
 * Users' tables and indexes hold these bytes.  They must never change.
 */
#ifndef P440_SPECIFIER_H
#define P440_SPECIFIER_H

#include "interval.h"

/* A clause names a pre-release. */
#define P440_FLAG_PRERELEASES 0x01

/* There is a === clause, so the first cut is the only value that can match. */
#define P440_FLAG_ARBITRARY 0x02

#define P440_IDENTITY_SEPARATOR 0xFF

typedef struct P440Specifier
{
	const uint8_t *bytes;
	size_t length;
} P440Specifier;

static inline const uint8_t *
p440_first_cut(P440Specifier specifier)
{
	return specifier.bytes + 1;
}

static inline const uint8_t *
p440_next_cut(const uint8_t *cut)
{
	cut += p440_key_body_length(cut);
	while (p440_is_end(*++cut))
		;
	return cut;
}

static inline bool
p440_is_top(const uint8_t *cut)
{
	return *cut == P440_TAG_TOP;
}

static inline bool
p440_specifier_has(P440Specifier specifier, int flag)
{
	return (specifier.bytes[0] & flag) != 0;
}

/* The result starts "headroom" bytes into memory from p440_alloc(). */
extern bool p440_specifier_build(P440Span text, size_t headroom,
								 P440Specifier *result, P440Error *error);

static inline bool
p440_specifier_parse(P440Span text, P440Specifier *result, P440Error *error)
{
	return p440_specifier_build(text, 0, result, error);
}

/* One clause of the identity section, which is within P440_IDENTITY_ROOM. */
#define P440_IDENTITY_ROOM (P440_MAX_SPECIFIER + 2)
extern void p440_put_identity(P440Writer *out, const P440Clause *clause);

/* Two specifiers are equal if these strings are, and ordered as they are. */
extern const char *p440_specifier_identity(P440Specifier specifier);

extern P440Span p440_specifier_text(P440Specifier specifier);

#endif /* P440_SPECIFIER_H */
