/*
 * memo.c
 *	  Arguments are compared by their bytes.  That a parameter is stable would
 *	  not do: PL/pgSQL keeps an expression's state while its variables change.
 */
#include "postgres.h"

#include "utils/datum.h"
#include "utils/memutils.h"

#include "memo.h"

Pep440Memo *
pep440_memos(FmgrInfo *flinfo, int count)
{
	if (flinfo->fn_extra == NULL)
	{
		Pep440Memo *memos =
			MemoryContextAllocZero(flinfo->fn_mcxt, count * sizeof(Pep440Memo));

		/* NOLINTBEGIN(bugprone-implicit-widening-of-multiplication-result) */
		for (int i = 0; i < count; i++)
			memos[i].context = AllocSetContextCreate(
				flinfo->fn_mcxt, "pep440 argument", ALLOCSET_SMALL_SIZES);
		/* NOLINTEND(bugprone-implicit-widening-of-multiplication-result) */
		flinfo->fn_extra = memos;
	}
	return flinfo->fn_extra;
}

void *
pep440_recall(Pep440Memo *memo, Datum argument, Pep440Reader read)
{
	struct varlena *value = (struct varlena *) DatumGetPointer(argument);
	MemoryContext caller;

	/* A pointer to a value on disk stands for it, but not one to memory. */
	if (VARATT_IS_EXTERNAL(value) && !VARATT_IS_EXTERNAL_ONDISK(value))
		value = unpack(argument);
	if (memo->result != NULL &&
		VARSIZE_ANY(value) == VARSIZE_ANY(memo->argument) &&
		memcmp(value, memo->argument, VARSIZE_ANY(value)) == 0)
		return memo->result;

	memo->result = NULL;
	MemoryContextReset(memo->context);
	caller = MemoryContextSwitchTo(memo->context);
	memo->argument = (struct varlena *) DatumGetPointer(
		datumCopy(PointerGetDatum(value), false, -1));
	memo->result = read(PointerGetDatum(memo->argument));
	MemoryContextSwitchTo(caller);
	return memo->result;
}
