/*
 * poetry.h
 *	  Poetry's version constraints as specifiers.
 *
 * A translation admits what the constraint does in poetry-core 2.5, but for
 * three slips of that library:
 *
 *	- It reads "<>" as "==".  Here that is refused.
 *	- It tells 1.DEV1 from 1.dev1.
 *	- Beside another comparison, its "!=1.0" excludes 1.0.post1 too.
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
