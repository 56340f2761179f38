/*
 * key_uses.h
 *	  What the planner could do with a condition on a sort key, judged from the
 *	  query and its tables while its expressions are being simplified.
 */
#ifndef PEP440_KEY_USES_H
#define PEP440_KEY_USES_H

#include "nodes/pathnodes.h"

/*
 * False if the planner can surely make no more of comparisons than of one call.
 * "root" is NULL for an expression that is stored, which always has them.
 */
extern bool pep440_comparisons_help(PlannerInfo *root, Expr *key);

/* Whether a match's truth is itself a column of an index, or a partition key. */
typedef enum ValueUse
{
	VALUE_UNUSED,
	VALUE_USED,
	VALUE_USED_BY_CHILDREN /* for each of which it is simplified again */
} ValueUse;

extern ValueUse pep440_value_use(PlannerInfo *root, Expr *key,
								 Expr *comparisons);

/* Whether a policy or a view keeps other conditions from an index on the key. */
extern bool pep440_only_leakproof_helps(PlannerInfo *root, Expr *key);

#endif /* PEP440_KEY_USES_H */
