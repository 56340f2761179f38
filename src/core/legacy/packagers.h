/*
 * packagers.h
 *	  Versions as Debian and RPM write them.
 */
#ifndef P440_PACKAGERS_H
#define P440_PACKAGERS_H

#include "core/version/version.h"

#define P440_PACKAGER_ROOM (P440_MAX_VERSION + 16)

/* False if the epoch is too large for such a package. */
extern bool p440_to_debian(P440Writer *out, const P440Parts *parts);
extern bool p440_to_rpm(P440Writer *out, const P440Parts *parts);

#endif /* P440_PACKAGERS_H */
