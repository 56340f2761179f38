/*
 * guards.h
 *	  Index bounds for a match whose operand may be bad.
 */
#ifndef PEP440_GUARDS_H
#define PEP440_GUARDS_H

#include "nodes/supportnodes.h"

/*
 * The specifier to bound the scan with, or NULL if there is no safe one.
 * "attempt" makes one of "operand", and is null where the match would raise an
 * error.
 */
extern Expr *
pep440_guarded_specifier(const SupportRequestIndexCondition *request,
						 Expr *operand, Expr *attempt);

#endif /* PEP440_GUARDS_H */
