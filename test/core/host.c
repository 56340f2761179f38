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
