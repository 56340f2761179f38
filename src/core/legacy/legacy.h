/*
 * legacy.h
 *	  Byte strings that sort as the version schemes before PEP 440 did.  Their
 *	  numbers are in the code of number.h.
 *
 * Users' indexes hold these bytes.  They must never change.
 */
#ifndef P440_LEGACY_H
#define P440_LEGACY_H

#include "core/version/version.h"

/* The densest text is "-" repeated, which setuptools reads as "*final-". */
#define P440_LEGACY_ROOM (8 * P440_MAX_VERSION + 16)

/*
 * Each takes at most P440_MAX_VERSION bytes of text and a buffer of
 * P440_LEGACY_ROOM, and returns the end of the key, or NULL if the scheme
 * refuses the text.
 */
typedef uint8_t *(*P440KeyMaker)(uint8_t *out, P440Span text);

extern uint8_t *p440_strict_key(uint8_t *out, P440Span text);
extern uint8_t *p440_loose_key(uint8_t *out, P440Span text);
extern uint8_t *p440_pep386_key(uint8_t *out, P440Span text);
extern uint8_t *p440_setuptools_key(uint8_t *out, P440Span text);

/*
 * The proposals on the distutils wiki's page "VersionComparison".  Where they
 * are silent, trailing zeros do not count, and a version starts with a number.
 *
 * Hastings's is his second round.  It refuses dashes, and keeps 0 before 0.1
 * and 1a1dev0 before 1a1.  In LaBianca's the word is any letters, and all words
 * are equal.  In Callahan's, what follows the numbers sorts as in "loose".
 */
extern uint8_t *p440_hastings_key(uint8_t *out, P440Span text);
extern uint8_t *p440_labianca_key(uint8_t *out, P440Span text);
extern uint8_t *p440_callahan_key(uint8_t *out, P440Span text);

#endif /* P440_LEGACY_H */
