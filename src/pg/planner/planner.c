/*
 * planner.c
 *	  Planner support that turns matches into index conditions.
 *
 * A match becomes a range around the versions that the specifier admits.  For
 * a constant the range is worked out here, and needs no recheck if it is the
 * whole truth.  For anything else it is a call of the two bound functions,
 * which the executor evaluates at each start of the scan.
 */
#include "postgres.h"

#include "access/stratnum.h"
#include "nodes/nodeFuncs.h"
#include "utils/lsyscache.h"

#include "core/specifier/sets.h"
#include "expressions.h"
#include "guards.h"
#include "pg/base/specifier_datum.h"
#include "pg/base/version_datum.h"
#include "pg/types/match.h"

/* Both are NULL if nothing matches, which ends an index scan at once. */
static Datum
bound(FunctionCallInfo fcinfo, bool upper)
{
	P440Specifier specifier = datum_specifier(PG_GETARG_DATUM(0));
	P440Key key;

	if (!p440_is_satisfiable(specifier))
		PG_RETURN_NULL();
	if (upper)
		p440_cut_round_up(&key, p440_hull(specifier).high);
	else
		p440_cut_round_down(&key, p440_first_cut(specifier));
	return key_datum(&key);
}

PEP440_FUNCTION(pep440_lower_bound)
{
	return bound(fcinfo, false);
}

PEP440_FUNCTION(pep440_upper_bound)
{
	return bound(fcinfo, true);
}

static Expr *
compare_with_key(SupportRequestIndexCondition *request, Expr *version,
				 int16 strategy, const P440Key *key)
{
	Oid type = getBaseType(exprType((Node *) version));

	return pep440_index_condition(request, version, strategy,
								  pep440_constant(type, key_datum(key)));
}

static List *
only(Expr *condition)
{
	return condition != NULL ? list_make1(condition) : NIL;
}

static List *
constant_range(SupportRequestIndexCondition *request, Expr *version,
			   P440Specifier specifier)
{
	P440Hull hull = p440_hull(specifier);
	P440Key bound;
	Expr *lower;
	bool exact;

	/* Nothing is below the least version. */
	if (!p440_is_satisfiable(specifier))
	{
		p440_cut_round_down(&bound, p440_bottom);
		request->lossy = false;
		return only(
			compare_with_key(request, version, BTLessStrategyNumber, &bound));
	}

	exact = p440_cut_round_down(&bound, hull.low);
	request->lossy = !hull.is_exact || !exact;
	lower = compare_with_key(request, version, BTGreaterEqualStrategyNumber,
							 &bound);
	if (p440_is_top(hull.high))
		return only(lower);

	exact = p440_cut_round_up(&bound, hull.high);
	request->lossy |= !exact;
	return pep440_both(lower,
					   compare_with_key(request, version,
										exact ? BTLessStrategyNumber
											  : BTLessEqualStrategyNumber,
										&bound));
}

static List *
range(SupportRequestIndexCondition *request, Expr *version, Expr *specifier)
{
	List *argument = list_make1(specifier);

	if (pep440_is_value(specifier))
		return constant_range(
			request, version,
			datum_specifier(((Const *) specifier)->constvalue));

	request->lossy = true;
	return pep440_both(
		pep440_index_condition(
			request, version, BTGreaterEqualStrategyNumber,
			pep440_call(request->funcid, OWN(pep440_lower_bound), argument)),
		pep440_index_condition(
			request, version, BTLessEqualStrategyNumber,
			pep440_call(request->funcid, OWN(pep440_upper_bound), argument)));
}

/* The constant "~=operand", if the operand is a valid constant. */
static Expr *
compatible_constant(Oid sibling, Expr *operand)
{
	Expr *call;

	if (!pep440_is_value(operand))
		return NULL;
	call = pep440_call(sibling, OWN(pep440_compatible_specifier),
					   list_make1(operand));
	if (call == NULL ||
		!pep440_has_compatibles(((Const *) operand)->constvalue))
		return NULL;
	return pep440_constant(
		exprType((Node *) call),
		pep440_compatible_with(((Const *) operand)->constvalue));
}

static Expr *
compatible_specifier(const SupportRequestIndexCondition *request, Expr *operand)
{
	List *argument = list_make1(operand);
	Expr *attempt;

	if (IsA(operand, Const))
		return compatible_constant(request->funcid, operand);
	attempt = pep440_call(request->funcid, OWN(pep440_compatible_specifier_try),
						  argument);

	/* Until the extension is updated from 1.0, a bad operand raises early. */
	if (attempt == NULL)
		return pep440_call(request->funcid, OWN(pep440_compatible_specifier),
						   argument);
	return pep440_guarded_specifier(request, operand, attempt);
}

/* As an operator, a match has estimators and a GiST strategy. */
PEP440_FUNCTION(pep440_matches_support)
{
	Node *request = (Node *) PG_GETARG_POINTER(0);
	IndexedMatch match;

	if (IsA(request, SupportRequestSimplify))
		PG_RETURN_POINTER(pep440_as_operator(
			"<@", (Expr *) ((SupportRequestSimplify *) request)->fcall));
	if (!pep440_indexed_match(request, pep440_matches, 0, &match))
		PG_RETURN_POINTER(NULL);
	PG_RETURN_POINTER(range(match.request, match.indexed, match.operand));
}

PEP440_FUNCTION(pep440_contains_support)
{
	IndexedMatch match;

	if (!pep440_indexed_match((Node *) PG_GETARG_POINTER(0),
							  pep440_specifier_contains, 1, &match))
		PG_RETURN_POINTER(NULL);
	PG_RETURN_POINTER(range(match.request, match.indexed, match.operand));
}

/*
 * With a valid constant, ~= cannot raise an error.  As <@ it is known not to,
 * which lets it reach an index under row-level security.
 */
static Expr *
as_membership(const FuncExpr *call)
{
	if (!pep440_is_own(call->funcid, pep440_is_compatible))
		return NULL;
	return pep440_as_operator(
		"<@",
		pep440_replacement(call->funcid, OWN(pep440_matches),
						   list_make2(linitial(call->args),
									  compatible_constant(
										  call->funcid, lsecond(call->args)))));
}

PEP440_FUNCTION(pep440_compatible_support)
{
	Node *request = (Node *) PG_GETARG_POINTER(0);
	IndexedMatch match;

	if (IsA(request, SupportRequestSimplify))
		PG_RETURN_POINTER(
			as_membership(((SupportRequestSimplify *) request)->fcall));
	if (!pep440_indexed_match(request, pep440_is_compatible, 0, &match))
		PG_RETURN_POINTER(NULL);
	PG_RETURN_POINTER(
		range(match.request, match.indexed,
			  compatible_specifier(match.request, match.operand)));
}
