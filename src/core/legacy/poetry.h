/*
 * poetry.h
 *	  Poetry's version constraints as specifiers.
 */
#ifndef P440_POETRY_H
#define P440_POETRY_H

#include "core/specifier/specifier.h"

/*
 * False for text that is no constraint, that no specifier can express, or that
 * is past a size limit.  The result comes from p440_alloc().
 */
extern bool p440_from_poetry(P440Span text, P440Specifier *result);

#endif /* P440_POETRY_H */
