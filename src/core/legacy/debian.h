/*
 * debian.h
 *	  Versions as Debian writes them.
 */
#ifndef P440_DEBIAN_H
#define P440_DEBIAN_H

#include "core/version/version.h"

#define P440_DEBIAN_ROOM (P440_MAX_VERSION + 16)

/* False if the epoch is too large for dpkg. */
extern bool p440_to_debian(P440Writer *out, const P440Parts *parts);

#endif /* P440_DEBIAN_H */
