/*
 * pairs.h
 *	  Estimates for a match of one column with another.
 *
 * "match" must be a function of the extension that matches.  Its subject is a
 * version or a sort key, and its operand a specifier, the text of one, or the
 * version on the right of ~=.
 */
#ifndef PEP440_PAIRS_H
#define PEP440_PAIRS_H

#include "utils/selfuncs.h"

/*
 * The share of all pairs of rows that match.  Negative if a column has no
 * statistics that the query may use.
 */
extern double pep440_pair_share(Oid match, VariableStatData *subject,
								VariableStatData *operand);

/* The selectivity of the match as a condition of a join. */
extern double pep440_join_share(PlannerInfo *root, Oid match, Node *subject,
								Node *operand, const SpecialJoinInfo *join);

#endif /* PEP440_PAIRS_H */
