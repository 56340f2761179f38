/*
 * host.h
 *	  What the program around the core supplies.
 */
#ifndef P440_HOST_H
#define P440_HOST_H

#include <stddef.h>

/* Does not return on failure. */
extern void *p440_alloc(size_t size);
extern void p440_free(void *pointer);

/* For long loops.  Does not return if the user has cancelled the work. */
extern void p440_check_cancel(void);

/*
 * A qsort() that looks for a cancel.  That of libc may not be left from a
 * comparison, since it can hold memory.
 */
extern void p440_sort(void *items, size_t count, size_t size,
					  int (*compare)(const void *, const void *));

#endif /* P440_HOST_H */
