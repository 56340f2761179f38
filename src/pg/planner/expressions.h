/*
 * expressions.h
 *	  Building expressions for the planner out of the extension's own objects.
 *
 * An object may have been renamed or moved, be newer than the installed
 * version, or be denied to a role that may call the match.  These then return
 * NULL, which those that take an expression pass on, and the planner does
 * without.
 */
#ifndef PEP440_EXPRESSIONS_H
#define PEP440_EXPRESSIONS_H

#include "nodes/supportnodes.h"

#include "pg/base/datum.h"

/* A function's name, and its code, which no other of that name can have. */
typedef struct OwnFunction
{
	const char *name;
	PGFunction code;
} OwnFunction;

#define OWN(function) ((OwnFunction){#function, function})

/* A match of an index's column with something that is fixed during a scan. */
typedef struct IndexedMatch
{
	SupportRequestIndexCondition *request;
	Expr *indexed;
	Expr *operand;
} IndexedMatch;

/* Whether a function runs this code. */
extern bool pep440_is_own(Oid function, PGFunction code);

/*
 * Whether a support request is for such a match, with argument "indexed", and
 * its index is worth bounding.
 */
extern bool pep440_indexed_match(Node *request, PGFunction code, int indexed,
								 IndexedMatch *match);

/* Call a function beside the match "sibling", never through search_path. */
extern Expr *pep440_call(Oid sibling, OwnFunction function, List *arguments);

/* The same, in place of the match, if that lets no further role through. */
extern Expr *pep440_replacement(Oid match, OwnFunction function,
								List *arguments);

/* A call as the operator that stands for its function. */
extern Expr *pep440_as_operator(const char *name, Expr *call);

extern Expr *pep440_constant(Oid type, Datum value);

/* Whether there is an expression, and it is a constant that is not null. */
extern bool pep440_is_value(const Expr *expression);

/*
 * "left" and "right" compared in the order of their type, for the index.  This
 * may set request->lossy.
 */
extern Expr *pep440_index_condition(SupportRequestIndexCondition *request,
									Expr *left, int16 strategy, Expr *right);

/* The list of two conditions, or NIL if either is missing. */
extern List *pep440_both(Expr *first, Expr *second);

/* A boolean operator, with no collation. */
extern Expr *pep440_operator_call(Oid opno, Expr *left, Expr *right);

#endif /* PEP440_EXPRESSIONS_H */
