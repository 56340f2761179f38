/*
 * comparisons.h
 *	  A match on a sort key as comparisons of bytea, which the planner can
 *	  reason about.
 */
#ifndef PEP440_COMPARISONS_H
#define PEP440_COMPARISONS_H

#include "nodes/supportnodes.h"

#include "core/specifier/specifier.h"
#include "expressions.h"

/* The sort key at a cut, as a bytea. */
extern Datum pep440_cut_datum(const uint8 *cut);

/*
 * The request's call, whose first argument is the key, for this specifier.
 * NULL if it is better left as one call.
 */
extern Expr *pep440_as_comparisons(const SupportRequestSimplify *request,
								   P440Specifier specifier);

/*
 * The request's call, whose specifier is text that the plan does not know, and
 * beside it a call of "within" that cannot raise an error.  Only that may reach
 * an index under row-level security.  "attempt" is the text as a specifier, or
 * null.  NULL where that is not needed.
 */
extern Expr *pep440_with_leakproof_twin(const SupportRequestSimplify *request,
										OwnFunction within, Expr *attempt);

#endif /* PEP440_COMPARISONS_H */
