/*
 * semver.h
 *	  The bounds of an OSV range that is stated in Semantic Versioning.
 */
#ifndef P440_SEMVER_H
#define P440_SEMVER_H

#include "affected.h"

/* NULL for text that is not in that scheme. */
extern const P440Named *p440_semver_bound(P440Affected *affected,
										  P440Span text);

#endif /* P440_SEMVER_H */
