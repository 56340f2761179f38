/*
 * translate.h
 *	  Versions from other schemes, and to Debian's.
 */
#ifndef P440_TRANSLATE_H
#define P440_TRANSLATE_H

#include "core/version/version.h"

/* Each returns false for text that is not in its scheme, or is too long. */
typedef bool (*P440Translator)(P440Span text, P440Key *key);

extern bool p440_from_semver(P440Span text, P440Key *key);
extern bool p440_from_olson(P440Span text, P440Key *key);
extern bool p440_from_git(P440Span text, P440Key *key);

#define P440_DEBIAN_ROOM (P440_MAX_VERSION + 16)

/* False if the epoch is too large for dpkg. */
extern bool p440_to_debian(P440Writer *out, const P440Parts *parts);

#endif /* P440_TRANSLATE_H */
