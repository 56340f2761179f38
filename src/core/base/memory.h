/*
 * memory.h
 *	  The allocator, which the program around the core supplies.  Only building
 *	  a specifier uses it.
 */
#ifndef P440_MEMORY_H
#define P440_MEMORY_H

#include <stddef.h>

/* Does not return on failure. */
extern void *p440_alloc(size_t size);
extern void p440_free(void *pointer);

#endif /* P440_MEMORY_H */
