/*
 * repair.h
 *	  The closest valid version or specifier to a text.  Both functions take
 *	  UTF-8, leave what is valid as it is, and return false if they cannot tell
 *	  what was meant or the text is past the size limit.
 */
#ifndef P440_REPAIR_H
#define P440_REPAIR_H

#include "core/specifier/specifier.h"

extern bool p440_version_suggest(P440Span text, P440Key *key);

/* The result comes from p440_alloc(). */
extern bool p440_specifier_suggest(P440Span text, P440Specifier *result);

#endif /* P440_REPAIR_H */
