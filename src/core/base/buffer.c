/*
 * buffer.c
 *	  Growing a writer by doubling.
 */
#include "buffer.h"

#include "host.h"

#define LEAST_ROOM 32
#define BYTES_BETWEEN_CHECKS ((size_t) 1 << 20)

/* Touching new memory is slow enough to hold up a cancel. */
static void
copy(char *to, const char *from, size_t length)
{
	for (; length > BYTES_BETWEEN_CHECKS; length -= BYTES_BETWEEN_CHECKS)
	{
		memcpy(to, from, BYTES_BETWEEN_CHECKS);
		to += BYTES_BETWEEN_CHECKS;
		from += BYTES_BETWEEN_CHECKS;
		p440_check_cancel();
	}
	memcpy(to, from, length);
}

void
p440_reserve(P440Writer *buffer, size_t more)
{
	P440Writer larger = {NULL, LEAST_ROOM, buffer->length};

	if (buffer->data != NULL && buffer->room - buffer->length >= more)
		return;
	while (larger.room < buffer->length + more)
		larger.room *= 2;
	larger.data = p440_alloc(larger.room);
	if (buffer->data != NULL)
		copy(larger.data, buffer->data, buffer->length);
	p440_discard(buffer);
	*buffer = larger;
}

void
p440_append(P440Writer *buffer, P440Span bytes)
{
	p440_reserve(buffer, p440_length(bytes));
	memcpy(buffer->data + buffer->length, bytes.start, p440_length(bytes));
	buffer->length += p440_length(bytes);
}

void
p440_discard(P440Writer *buffer)
{
	if (buffer->data != NULL)
		p440_free(buffer->data);
	*buffer = (P440Writer){NULL, 0, 0};
}
