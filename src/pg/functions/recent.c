/*
 * recent.c
 *	  A list of memos, of which the one that was used longest ago gives way.
 */
#include "postgres.h"

#include "utils/memutils.h"

#include "recent.h"

/* Once the newer memos hold this many bytes, the older ones are dropped. */
#define ROOM ((Size) 4 * 1024 * 1024)

static bool
holds(const Pep440Memo *memo, const struct varlena *value)
{
	return memo->result != NULL &&
		   VARSIZE_ANY(value) == VARSIZE_ANY(memo->argument) &&
		   memcmp(value, memo->argument, VARSIZE_ANY(value)) == 0;
}

/* Returns the place of a memo for a new value. */
static int
make_way(Pep440Recent *recent, MemoryContext parent)
{
	Size used = 0;
	int kept = 0;

	for (; kept < recent->count && used < ROOM; kept++)
		used += MemoryContextMemAllocated(recent->memos[kept].context, false);
	while (recent->count > kept)
		MemoryContextDelete(recent->memos[--recent->count].context);
	if (recent->count < PEP440_RECENT && used < ROOM)
	{
		/* NOLINTBEGIN(bugprone-implicit-widening-of-multiplication-result) */
		recent->memos[recent->count] = (Pep440Memo){
			.context = AllocSetContextCreate(parent, "pep440 recent argument",
											 ALLOCSET_SMALL_SIZES)};
		/* NOLINTEND(bugprone-implicit-widening-of-multiplication-result) */
		recent->count++;
	}
	return recent->count - 1;
}

void *
pep440_recall_recent(Pep440Recent *recent, MemoryContext parent, Datum argument,
					 Pep440Reader read)
{
	struct varlena *value = (struct varlena *) DatumGetPointer(argument);
	int place = 0;
	bool is_new;
	Pep440Memo memo;

	if (VARATT_IS_EXTERNAL(value) && !VARATT_IS_EXTERNAL_ONDISK(value))
		value = unpack(argument);
	while (place < recent->count && !holds(&recent->memos[place], value))
		place++;
	is_new = place == recent->count;
	if (is_new)
		place = make_way(recent, parent);

	memo = recent->memos[place];
	memmove(recent->memos + 1, recent->memos, place * sizeof(Pep440Memo));
	recent->memos[0] = memo;
	return is_new ? pep440_recall(recent->memos, PointerGetDatum(value), read)
				  : memo.result;
}
