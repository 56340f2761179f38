/*
 * hints.h
 *	  The hints for a refused version or specifier.
 */
#ifndef PEP440_HINTS_H
#define PEP440_HINTS_H

#include "core/base/text.h"

/* These take UTF-8, and return NULL if they have nothing to say about it. */
extern const char *pep440_version_hint(P440Span text);
extern const char *pep440_specifier_hint(P440Span text);

#endif /* PEP440_HINTS_H */
