/*
 * sort_key.h
 *	  The sort key of any text, and what it tells of a version.
 *
 *	  00 KEY    an invalid version, with its key in setuptools' order
 *	  01 KEY    a valid one, with the key of key.h less its count of zeros
 *
 * Users' indexes hold these bytes.  They must never change.
 *
 * A user can pass any bytes as a sort key.  So these functions only ever
 * compare them as bytea does, which the portable edition can do alike.
 */
#ifndef P440_SORT_KEY_H
#define P440_SORT_KEY_H

#include "core/base/truth.h"
#include "core/specifier/specifier.h"

#define P440_VALID_VERSION 0x01

/* A P440KeyMaker.  It refuses only a normal form past the size limit. */
extern uint8_t *p440_sort_key(uint8_t *out, P440Span text);

/* That of a version or a cut, within 1 + P440_KEY_ROOM.  Returns its end. */
extern uint8_t *p440_sort_key_of(uint8_t *out, const uint8_t *key);

/* Unknown for an invalid version. */
extern P440Truth p440_sort_key_is_prerelease(P440Span sort_key);

extern bool p440_sort_key_matches(P440Span sort_key, P440Specifier specifier);

#endif /* P440_SORT_KEY_H */
