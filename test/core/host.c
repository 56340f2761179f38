/*
 * host.c
 *	  What the core needs of its host, outside PostgreSQL.
 */
#include <stdlib.h>

#include "core/base/host.h"

void *
p440_alloc(size_t size)
{
	void *pointer = malloc(size > 0 ? size : 1);

	if (pointer == NULL)
		abort();
	return pointer;
}

void
p440_free(void *pointer)
{
	free(pointer);
}

void
p440_check_cancel(void)
{
}

void
p440_sort(void *items, size_t count, size_t size,
		  int (*compare)(const void *, const void *))
{
	qsort(items, count, size, compare);
}
