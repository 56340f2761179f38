/*
 * buffer.h
 *	  A writer that grows.  It starts as all zeros.
 */
#ifndef P440_BUFFER_H
#define P440_BUFFER_H

#include "text.h"

/* Make room for "more" bytes, which may move those that were written. */
extern void p440_reserve(P440Writer *buffer, size_t more);
extern void p440_append(P440Writer *buffer, P440Span bytes);
extern void p440_discard(P440Writer *buffer);

/* A buffer may serve as an array of one type. */
#define P440_PUSH(buffer, item)                                                \
	p440_append(buffer, p440_span((const char *) &(item), sizeof(item)))
#define P440_COUNT(buffer, type) ((buffer)->length / sizeof(type))

#endif /* P440_BUFFER_H */
