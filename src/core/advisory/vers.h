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

#endif /* P440_VERS_H */
