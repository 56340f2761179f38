/*
 * order.h
 *	  Comparing two pep440 datums, for the operators, sorts and aggregates.
 */
#ifndef PEP440_ORDER_H
#define PEP440_ORDER_H

#include "core/version/latest.h"
#include "pg/base/datum.h"

extern int pep440_compare_toasted(Datum a, Datum b);
extern int pep440_compare_latest_toasted(Datum a, Datum b);

/* The rare case is a call of its own, so that the common one saves nothing. */
static inline int
compare_versions(Datum a, Datum b)
{
	const uint8 *x = bytes_in_place(a);
	const uint8 *y = bytes_in_place(b);

	return x != NULL && y != NULL ? p440_key_compare(x, y)
								  : pep440_compare_toasted(a, b);
}

/* The same in the order of pep440_latest_ops. */
static inline int
compare_latest(Datum a, Datum b)
{
	const uint8 *x = bytes_in_place(a);
	const uint8 *y = bytes_in_place(b);

	return x != NULL && y != NULL ? p440_latest_compare(x, y)
								  : pep440_compare_latest_toasted(a, b);
}

#endif /* PEP440_ORDER_H */
