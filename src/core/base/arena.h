/*
 * arena.h
 *	  Memory for many small things that are given up together.  Unlike the
 *	  host's, it puts no header before each and does not round sizes up to a
 *	  power of two.  Unlike a buffer, it never moves them.
 */
#ifndef P440_ARENA_H
#define P440_ARENA_H

#include <stddef.h>

/* It starts as all zeros. */
typedef struct P440Arena
{
	struct P440Block *last;
	size_t room; /* of that block */
	size_t used;
} P440Arena;

/* The result is aligned for a pointer. */
extern void *p440_arena_take(P440Arena *arena, size_t size);
extern void p440_arena_discard(P440Arena *arena);

#endif /* P440_ARENA_H */
