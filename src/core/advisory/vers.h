/*
 * vers.h
 *	  The version range specifier of the package URL project.
 */
#ifndef P440_VERS_H
#define P440_VERS_H

#include "affected.h"

/* "in" is what follows "vers:". */
extern bool p440_vers_parse(P440Affected *affected, P440Span in,
							P440Error *error);

/*
 * Write the canonical URI of the ranges that were added.  It reads back as the
 * same versions or, where no short one can, as a few more.  "out" grows.
 */
extern void p440_vers_print(P440Writer *out, P440Affected *affected);

#endif /* P440_VERS_H */
