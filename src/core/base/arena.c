/*
 * arena.c
 *	  A chain of blocks, each twice as large as the last, up to a limit.
 */
#include "arena.h"

#include "host.h"

#define LEAST_BLOCK ((size_t) 256)
#define LARGEST_BLOCK ((size_t) 1 << 20)

typedef struct P440Block
{
	struct P440Block *previous;
} P440Block;

static void
add_block(P440Arena *arena, size_t size)
{
	size_t room = arena->room < LARGEST_BLOCK ? 2 * arena->room : LARGEST_BLOCK;
	P440Block *block;

	if (room == 0)
		room = LEAST_BLOCK;
	while (room < sizeof(P440Block) + size)
		room *= 2;
	block = p440_alloc(room);
	block->previous = arena->last;
	*arena = (P440Arena){block, room, sizeof(P440Block)};
}

void *
p440_arena_take(P440Arena *arena, size_t size)
{
	size += -size % sizeof(void *);
	if (arena->last == NULL || arena->room - arena->used < size)
		add_block(arena, size);
	arena->used += size;
	return (char *) arena->last + arena->used - size;
}

void
p440_arena_discard(P440Arena *arena)
{
	while (arena->last != NULL)
	{
		P440Block *block = arena->last;

		arena->last = block->previous;
		p440_free(block);
	}
	*arena = (P440Arena){NULL, 0, 0};
}
