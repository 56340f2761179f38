/*
 * guards.c
 *	  Keeping the bounds of an index scan from raising an error.
 *
 * Bounds are evaluated while planning and before any filter, so they must not
 * raise the error for a bad operand.  They admit everything instead, and the
 * match raises it for the first row that gets past the query's guards.
 *
 * In "a LEFT JOIN b ON a.ok AND b.v ~= a.v" our bounds move the match into the
 * scan of b, and a.ok stays above it in the join.  So they test such guards
 * too, and end the scan where one fails:
 *
 *	  COALESCE(attempt, CASE WHEN operand IS NOT NULL AND a.ok THEN '' END)
 *
 * That does not make AND a guard.  An index on another column of the join moves
 * the match as well, and no support function is asked.  Only CASE is certain.
 */
#include "postgres.h"

#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "nodes/pathnodes.h"
#include "optimizer/clauses.h"
#include "optimizer/optimizer.h"

#include "expressions.h"
#include "guards.h"
#include "pg/base/specifier_datum.h"

/* By value: a partition has its own copies of the conditions. */
static bool
contains(Node *expression, void *wanted)
{
	return equal(expression, wanted) ||
		   expression_tree_walker(expression, contains, wanted);
}

/* Add the guards that stay in an outer join.  False if a scan cannot test one.
 */
static bool
add_guards_of(const SupportRequestIndexCondition *request,
			  const RestrictInfo *match, Expr *operand, List **tests)
{
	const RelOptInfo *scanned = request->index->rel;
	ListCell *cell;

	foreach (cell, scanned->joininfo)
	{
		const RestrictInfo *guard = lfirst(cell);

		if (guard->is_pushed_down ||
			!bms_equal(guard->required_relids, match->required_relids) ||
			bms_overlap(guard->clause_relids, scanned->relids))
			continue;

		/* Within an OR, the other arms would bring rows to the match. */
		if (!equal(match->clause, request->node) ||
			!bms_is_subset(guard->clause_relids,
						   pull_varnos(request->root, (Node *) operand)) ||
			contain_volatile_functions((Node *) guard->clause) ||
			contain_subplans((Node *) guard->clause))
			return false;
		*tests = list_append_unique(*tests, guard->clause);
	}
	return true;
}

/* Do that wherever the match is.  False too if it cannot be found. */
static bool
add_guards(const SupportRequestIndexCondition *request, Expr *operand,
		   List **tests)
{
	const RelOptInfo *scanned = request->index->rel;
	bool is_found = false;
	ListCell *cell;

	foreach (cell,
			 list_concat_copy(scanned->baserestrictinfo, scanned->joininfo))
	{
		const RestrictInfo *condition = lfirst(cell);

		if (!contains((Node *) condition->clause, request->node))
			continue;
		is_found = true;
		if (!condition->is_pushed_down &&
			!add_guards_of(request, condition, operand, tests))
			return false;
	}
	return is_found;
}

static Expr *
is_not_null(Expr *operand)
{
	NullTest *test = makeNode(NullTest);

	test->arg = operand;
	test->nulltesttype = IS_NOT_NULL;
	test->location = -1;
	return (Expr *) test;
}

static Expr *
everything_when(List *tests, Oid type)
{
	CaseExpr *result = makeNode(CaseExpr);
	CaseWhen *when = makeNode(CaseWhen);
	P440Specifier everything;
	P440Error ignored;

	p440_specifier_parse(p440_cstring(""), &everything, &ignored);
	when->expr = make_ands_explicit(tests);
	when->result = pep440_constant(type, specifier_datum(everything));
	when->location = result->location = -1;
	result->casetype = type;
	result->args = list_make1(when);
	result->defresult = (Expr *) makeNullConst(type, -1, InvalidOid);
	return (Expr *) result;
}

Expr *
pep440_guarded_specifier(const SupportRequestIndexCondition *request,
						 Expr *operand, Expr *attempt)
{
	List *tests = list_make1(is_not_null(operand));
	CoalesceExpr *result = makeNode(CoalesceExpr);

	if (attempt == NULL || !add_guards(request, operand, &tests))
		return NULL;
	result->coalescetype = exprType((Node *) attempt);
	result->args =
		list_make2(attempt, everything_when(tests, result->coalescetype));
	result->location = -1;
	return (Expr *) result;
}
