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

#endif /* P440_HOST_H */
