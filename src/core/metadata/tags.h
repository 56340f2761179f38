/*
 * tags.h
 *	  The tags of the wheels that a machine can install.
 */
#ifndef P440_TAGS_H
#define P440_TAGS_H

#include "machine.h"

/*
 * Append them to a buffer in the order of packaging's sys_tags(), each with a
 * NUL after it.  False if there are more than P440_MAX_MACHINE_TAGS.
 */
extern bool p440_machine_tags(const P440Machine *machine, P440Writer *out);

#endif /* P440_TAGS_H */
