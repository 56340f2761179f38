/*
 * platforms.h
 *	  The platform tags that a machine takes.
 */
#ifndef P440_PLATFORMS_H
#define P440_PLATFORMS_H

#include "machine.h"

/* Append them to a buffer, the best first, each with a NUL after it. */
extern void p440_platforms_list(const P440Platform *best, P440Writer *out);

#endif /* P440_PLATFORMS_H */
