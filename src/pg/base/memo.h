/*
 * memo.h
 *	  Reading an argument once for as long as its value stays the same.
 */
#ifndef PEP440_MEMO_H
#define PEP440_MEMO_H

#include "datum.h"

/* What it returns may point into the argument. */
typedef void *(*Pep440Reader)(Datum argument);

typedef struct Pep440Memo
{
	MemoryContext context;
	struct varlena *argument;
	void *result;
} Pep440Memo;

/* The memos of a call site, which keeps them in fn_extra. */
extern Pep440Memo *pep440_memos(FmgrInfo *flinfo, int count);

/* The result lasts until the memo is given another varlena. */
extern void *pep440_recall(Pep440Memo *memo, Datum argument, Pep440Reader read);

#endif /* PEP440_MEMO_H */
