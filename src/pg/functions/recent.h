/*
 * recent.h
 *	  A memo of the last few values of an argument.  A join with a table of
 *	  machines can give each row the next of them in turn.
 */
#ifndef PEP440_RECENT_H
#define PEP440_RECENT_H

#include "pg/base/memo.h"

#define PEP440_RECENT 32

/* It starts as all zeros. */
typedef struct Pep440Recent
{
	int count;
	Pep440Memo memos[PEP440_RECENT]; /* the last that was used is the first */
} Pep440Recent;

/* As pep440_recall().  A new memo is kept in "parent". */
extern void *pep440_recall_recent(Pep440Recent *recent, MemoryContext parent,
								  Datum argument, Pep440Reader read);

#endif /* PEP440_RECENT_H */
