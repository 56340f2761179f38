/*
 * keys.c
 *	  Matching on the sort key of a text column, and its planner support.
 *
 * With a valid constant, pep440_key_matches() is planned as
 * pep440_key_within(), which has its specifier parsed and cannot raise an
 * error.  Either becomes a range of an index on the key.
 */
#include "postgres.h"

#include "access/stratnum.h"
#include "catalog/pg_type.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/optimizer.h"

#include "core/legacy/sort_key.h"
#include "core/specifier/sets.h"
#include "pg/base/memo.h"
#include "pg/base/specifier_datum.h"
#include "pg/planner/expressions.h"
#include "pg/planner/guards.h"
#include "pg/planner/selectivity.h"
#include "pg/types/match.h"

PEP440_FUNCTION(pep440_key_is_prerelease)
{
	P440Truth truth =
		p440_sort_key_is_prerelease(datum_span(PG_GETARG_DATUM(0)));

	fcinfo->isnull = truth == P440_UNKNOWN;
	PG_RETURN_BOOL(truth == P440_TRUE);
}

static Datum
key_within(Datum key, Datum specifier)
{
	PG_RETURN_BOOL(
		p440_sort_key_matches(datum_span(key), datum_specifier(specifier)));
}

PEP440_FUNCTION(pep440_key_within)
{
	return key_within(PG_GETARG_DATUM(0), PG_GETARG_DATUM(1));
}

static void *
read_specifier(Datum text)
{
	return DatumGetPointer(
		DirectFunctionCall1(pep440_specifier_from_text, text));
}

PEP440_FUNCTION(pep440_key_matches)
{
	void *specifier = pep440_recall(pep440_memos(fcinfo->flinfo, 1),
									PG_GETARG_DATUM(1), read_specifier);

	return key_within(PG_GETARG_DATUM(0), PointerGetDatum(specifier));
}

static Datum
cut_datum(const uint8 *cut)
{
	uint8 bytes[1 + P440_KEY_ROOM];

	return bytes_datum(bytes, p440_sort_key_of(bytes, cut) - bytes);
}

/* Any cut is a bytea, so these are exact.  They cross if nothing matches. */
PEP440_FUNCTION(pep440_key_lower_bound)
{
	return cut_datum(p440_first_cut(datum_specifier(PG_GETARG_DATUM(0))));
}

PEP440_FUNCTION(pep440_key_upper_bound)
{
	return cut_datum(p440_hull(datum_specifier(PG_GETARG_DATUM(0))).high);
}

static Expr *
condition(const IndexedMatch *match, int16 strategy, OwnFunction bound,
		  Expr *specifier)
{
	Expr *value =
		pep440_is_value(specifier)
			? pep440_constant(
				  BYTEAOID, DirectFunctionCall1(
								bound.code, ((Const *) specifier)->constvalue))
			: pep440_call(match->request->funcid, bound, list_make1(specifier));

	return pep440_index_condition(match->request, match->indexed, strategy,
								  value);
}

static List *
range(const IndexedMatch *match, Expr *specifier)
{
	match->request->lossy =
		!pep440_is_value(specifier) ||
		!p440_hull(datum_specifier(((Const *) specifier)->constvalue)).is_exact;
	return pep440_both(condition(match, BTGreaterEqualStrategyNumber,
								 OWN(pep440_key_lower_bound), specifier),
					   condition(match, BTLessStrategyNumber,
								 OWN(pep440_key_upper_bound), specifier));
}

static Expr *
attempt(Oid sibling, Expr *text)
{
	return pep440_call(sibling, OWN(pep440_specifier_try), list_make1(text));
}

/*
 * The specifier as a constant, if the text has a known and valid value.  The
 * call is not executed, which would ask for the current role's rights.
 */
static Expr *
parsed(Oid sibling, Expr *text)
{
	Expr *call = pep440_is_value(text) ? attempt(sibling, text) : NULL;
	P440Specifier specifier;
	P440Error ignored;

	if (call == NULL ||
		!p440_specifier_parse(datum_span(((Const *) text)->constvalue),
							  &specifier, &ignored))
		return NULL;
	return pep440_constant(exprType((Node *) call), specifier_datum(specifier));
}

static Node *
estimate(SupportRequestSelectivity *request)
{
	bool is_text = pep440_is_own(request->funcid, pep440_key_matches);
	Expr *specifier;

	if (!is_text && !pep440_is_own(request->funcid, pep440_key_within))
		return NULL;
	specifier = (Expr *) estimate_expression_value(request->root,
												   lsecond(request->args));
	if (is_text)
		specifier = parsed(request->funcid, specifier);
	request->selectivity = pep440_key_share(
		request, pep440_is_value(specifier) ? (Const *) specifier : NULL);
	return (Node *) request;
}

static Expr *
simplify(const SupportRequestSimplify *request)
{
	const FuncExpr *call = request->fcall;

	if (!pep440_is_own(call->funcid, pep440_key_matches))
		return NULL;
	return pep440_replacement(
		call->funcid, OWN(pep440_key_within),
		list_make2(linitial(call->args),
				   parsed(call->funcid, lsecond(call->args))));
}

PEP440_FUNCTION(pep440_key_support)
{
	Node *request = (Node *) PG_GETARG_POINTER(0);
	IndexedMatch match;

	if (IsA(request, SupportRequestSimplify))
		PG_RETURN_POINTER(simplify((SupportRequestSimplify *) request));
	if (IsA(request, SupportRequestSelectivity))
		PG_RETURN_POINTER(estimate((SupportRequestSelectivity *) request));
	if (pep440_indexed_match(request, pep440_key_within, 0, &match))
		PG_RETURN_POINTER(range(&match, match.operand));
	if (pep440_indexed_match(request, pep440_key_matches, 0, &match))
		PG_RETURN_POINTER(
			range(&match, pep440_guarded_specifier(
							  match.request, match.operand,
							  attempt(match.request->funcid, match.operand))));
	PG_RETURN_POINTER(NULL);
}
