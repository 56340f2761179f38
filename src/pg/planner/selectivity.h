/*
 * selectivity.h
 *	  Row estimates for a match on a sort key.
 */
#ifndef PEP440_SELECTIVITY_H
#define PEP440_SELECTIVITY_H

#include "nodes/supportnodes.h"

/* "specifier" is NULL if its value is not known. */
extern double pep440_key_share(const SupportRequestSelectivity *request,
							   const Const *specifier);

#endif /* PEP440_SELECTIVITY_H */
