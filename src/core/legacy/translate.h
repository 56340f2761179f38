/*
 * translate.h
 *	  Versions from other schemes.
 */
#ifndef P440_TRANSLATE_H
#define P440_TRANSLATE_H

#include "core/version/version.h"

/* Each returns false for text that is not in its scheme, or is too long. */
typedef bool (*P440Translator)(P440Span text, P440Key *key);

extern bool p440_from_semver(P440Span text, P440Key *key);
extern bool p440_from_olson(P440Span text, P440Key *key);
extern bool p440_from_git(P440Span text, P440Key *key);

#endif /* P440_TRANSLATE_H */
