/*
 * order.h
 *	  Comparing two pep440 datums, for the operators, sorts and aggregates.
 */
#ifndef PEP440_ORDER_H
#define PEP440_ORDER_H

#include "datum.h"

extern int pep440_compare_toasted(Datum a, Datum b);

/* The rare case is a call of its own, so that the common one saves nothing. */
static inline int
compare_versions(Datum a, Datum b)
{
	if (is_toasted(a) || is_toasted(b))
		return pep440_compare_toasted(a, b);
	return p440_key_compare(bytes_of((struct varlena *) DatumGetPointer(a)),
							bytes_of((struct varlena *) DatumGetPointer(b)));
}

#endif /* PEP440_ORDER_H */
