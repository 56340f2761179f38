/*
 * comparisons.c
 *	  Planning a match with a constant as the portable edition does:
 *
 *	  key >= low AND key < high AND mod(width_bucket(key, cuts), 2) <> 0
 *
 * The last is there only if the specifier has holes.  From the first two the
 * planner proves that a partial index applies, or that a partition does not.
 * Equal sets of versions give equal expressions, however they were written.
 *
 * This is true of just the same bytes as the call, so an index that was built
 * with either holds the right rows for the other.
 */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/clauses.h"
#include "optimizer/cost.h"
#include "optimizer/optimizer.h"
#include "utils/acl.h"
#include "utils/array.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"
#include "utils/typcache.h"

#include "comparisons.h"
#include "core/sort_key/sort_key.h"
#include "key_uses.h"
#include "pg/base/specifier_datum.h"

/* The server's own limit on repeating an argument of a function it inlines. */
#define MOST_OPERATORS 10

Datum
pep440_cut_datum(const uint8 *cut)
{
	uint8 bytes[1 + P440_KEY_ROOM];

	return bytes_datum(bytes, p440_sort_key_of(bytes, cut) - bytes);
}

/* Where membership starts, ends, starts and so on.  Returns their number. */
static int
read_cuts(P440Specifier specifier, Datum **cuts)
{
	const uint8 *cut = p440_first_cut(specifier);
	int count = 0;

	for (; !p440_is_top(cut); cut = p440_next_cut(cut))
		count++;
	count += count % 2;

	*cuts = palloc(count * sizeof(Datum));
	cut = p440_first_cut(specifier);
	for (int i = 0; i < count; i++)
	{
		if (i > 0)
			cut = p440_next_cut(cut);
		(*cuts)[i] = pep440_cut_datum(cut);
	}
	return count;
}

static Expr *
compare(Expr *key, int16 strategy, Datum bound)
{
	Oid family =
		lookup_type_cache(BYTEAOID, TYPECACHE_BTREE_OPFAMILY)->btree_opf;

	return pep440_operator_call(
		get_opfamily_member(family, BYTEAOID, BYTEAOID, strategy),
		copyObjectImpl(key), pep440_constant(BYTEAOID, bound));
}

static Expr *
integer(int32 value)
{
	return (Expr *) makeConst(INT4OID, -1, InvalidOid, sizeof(int32),
							  Int32GetDatum(value), false, true);
}

static Expr *
integer_call(Oid function, List *arguments)
{
	return (Expr *) makeFuncExpr(function, INT4OID, arguments, InvalidOid,
								 InvalidOid, COERCE_EXPLICIT_CALL);
}

/* The planner takes this to be nearly always true. */
static Expr *
is_not_zero(Expr *number)
{
	return pep440_operator_call(
		get_negator(lookup_type_cache(INT4OID, TYPECACHE_EQ_OPR)->eq_opr),
		number, integer(0));
}

static Expr *
is_in_no_hole(Expr *key, Datum *cuts, int count)
{
	Expr *array = pep440_constant(
		BYTEAARRAYOID, PointerGetDatum(construct_array(
						   cuts, count, BYTEAOID, -1, false, TYPALIGN_INT)));
	Expr *passed = integer_call(F_WIDTH_BUCKET_ANYCOMPATIBLE_ANYCOMPATIBLEARRAY,
								list_make2(copyObjectImpl(key), array));

	return is_not_zero(
		integer_call(F_MOD_INT4_INT4, list_make2(passed, integer(2))));
}

static bool
can_repeat(Node *key)
{
	QualCost cost;

	if (contain_subplans(key) || contain_volatile_functions(key) ||
		expression_returns_set(key))
		return false;
	cost_qual_eval_node(&cost, key, NULL);
	return cost.startup + cost.per_tuple <= MOST_OPERATORS * cpu_operator_cost;
}

/*
 * A query keeps the call for a role that must be refused.  An expression that
 * is stored, and so planned without a query, does not: the session keeps an
 * index's predicate for all roles.
 */
static bool
may_drop_call(const PlannerInfo *root, Oid function)
{
	if (root == NULL || may_execute(function, ACL_ID_PUBLIC))
		return true;
	root->glob->dependsOnRole = true;
	return may_execute(function, GetUserId());
}

Expr *
pep440_as_comparisons(const SupportRequestSimplify *request,
					  P440Specifier specifier)
{
	Expr *key = linitial(request->fcall->args);
	Datum nothing = span_datum(p440_cstring(""));
	List *tests;
	Expr *all;
	ValueUse use;
	Datum *cuts;
	int count;

	if (!pep440_comparisons_help(request->root, key) ||
		!can_repeat((Node *) key) ||
		!may_drop_call(request->root, request->fcall->funcid))
		return NULL;

	count = read_cuts(specifier, &cuts);
	tests = list_make2(compare(key, BTGreaterEqualStrategyNumber,
							   count > 0 ? cuts[0] : nothing),
					   compare(key, BTLessStrategyNumber,
							   count > 0 ? cuts[count - 1] : nothing));
	if (count > 2)
		tests = lappend(tests, is_in_no_hole(key, cuts, count));
	all = make_andclause(tests);

	/* The planner takes an AND apart, unless it is relabeled. */
	use = pep440_value_use(request->root, key, all);
	if (use == VALUE_USED)
		return (Expr *) makeRelabelType(all, BOOLOID, -1, InvalidOid,
										COERCE_IMPLICIT_CAST);
	return use == VALUE_UNUSED ? all : NULL;
}

static CaseWhen *
when_not_null(Expr *tested, Expr *result)
{
	NullTest *test = makeNode(NullTest);
	CaseWhen *when = makeNode(CaseWhen);

	test->arg = copyObjectImpl(tested);
	test->nulltesttype = IS_NOT_NULL;
	when->expr = (Expr *) test;
	when->result = result;
	test->location = when->location = -1;
	return when;
}

/* The server takes any COALESCE to leak, so this is a CASE. */
static Expr *
or_everything(Expr *attempt, Expr *text)
{
	CaseExpr *result = makeNode(CaseExpr);
	P440Specifier everything;
	P440Error ignored;

	p440_specifier_parse(p440_cstring(""), &everything, &ignored);
	result->casetype = exprType((Node *) attempt);
	result->args = list_make2(
		when_not_null(attempt, attempt),
		when_not_null(text, pep440_constant(result->casetype,
											specifier_datum(everything))));
	result->defresult =
		(Expr *) makeNullConst(result->casetype, -1, InvalidOid);
	result->location = -1;
	return (Expr *) result;
}

/*
 * The match stays, to raise the error for a bad specifier.  As a number it is
 * not estimated a second time.
 */
Expr *
pep440_with_leakproof_twin(const SupportRequestSimplify *request,
						   OwnFunction within, Expr *attempt)
{
	Expr *key = linitial(request->fcall->args);
	Expr *text = lsecond(request->fcall->args);
	Expr *twin;

	if (attempt == NULL || IsA(text, Const) ||
		contain_var_clause((Node *) text) ||
		!pep440_only_leakproof_helps(request->root, key) ||
		!can_repeat((Node *) text))
		return NULL;
	twin = pep440_call(request->fcall->funcid, within,
					   list_make2(key, or_everything(attempt, text)));
	if (twin == NULL)
		return NULL;
	return make_andclause(list_make2(
		is_not_zero(integer_call(F_INT4_BOOL,
								 list_make1(copyObjectImpl(request->fcall)))),
		twin));
}
