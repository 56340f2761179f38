/*
 * keys.c
 *	  The sort key of a text column, matching on it, and its planner support.
 *
 * With a valid constant, pep440_key_matches() is planned as comparisons where
 * the planner can use them, and elsewhere as pep440_key_within(), which has its
 * specifier parsed and cannot raise an error.  Either function becomes a range
 * of an index on the key.
 */
#include "postgres.h"

#include "access/stratnum.h"
#include "catalog/pg_type.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/optimizer.h"

#include "core/legacy/legacy.h"
#include "core/sort_key/sort_key.h"
#include "core/specifier/sets.h"
#include "pg/base/errors.h"
#include "pg/base/memo.h"
#include "pg/base/specifier_datum.h"
#include "pg/planner/comparisons.h"
#include "pg/planner/expressions.h"
#include "pg/planner/guards.h"
#include "pg/planner/selectivity.h"
#include "pg/types/match.h"

PEP440_FUNCTION(pep440_sort_key)
{
	uint8 key[P440_LEGACY_ROOM];
	const uint8 *end = NULL;
	P440Span text;

	if (pep440_text_within(PG_GETARG_DATUM(0), P440_MAX_VERSION, &text))
		end = p440_sort_key(key, text);
	if (end == NULL)
		pep440_report_too_long(NULL, P440_VERSION_TOO_LONG);
	return bytes_datum(key, end - key);
}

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

/* Any cut is a bytea, so these are exact.  They cross if nothing matches. */
PEP440_FUNCTION(pep440_key_lower_bound)
{
	return pep440_cut_datum(
		p440_first_cut(datum_specifier(PG_GETARG_DATUM(0))));
}

PEP440_FUNCTION(pep440_key_upper_bound)
{
	return pep440_cut_datum(
		p440_hull(datum_specifier(PG_GETARG_DATUM(0))).high);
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

/* False unless the text has a known and valid value. */
static bool
parse(const Expr *text, P440Specifier *specifier)
{
	P440Error ignored;

	return pep440_is_value(text) &&
		   p440_specifier_parse(datum_span(((const Const *) text)->constvalue),
								specifier, &ignored);
}

/*
 * That as a constant.  The call is not executed, which would ask for the
 * current role's rights.
 */
static Expr *
parsed(Oid sibling, Expr *text)
{
	Expr *call = pep440_is_value(text) ? attempt(sibling, text) : NULL;
	P440Specifier specifier;

	if (call == NULL || !parse(text, &specifier))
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

/*
 * The call with the collation of its text, if it has another.  The functions
 * that a move up leaves have their calls of ours parsed for the default one,
 * so on a column with any other their indexes would match no query.
 */
static Expr *
recollated(const FuncExpr *call)
{
	Oid collation =
		call->args != NIL ? exprCollation(llast(call->args)) : InvalidOid;
	FuncExpr *copy;

	if (!OidIsValid(call->inputcollid) || call->inputcollid == collation)
		return NULL;
	copy = copyObjectImpl(call);
	copy->inputcollid = collation;
	if (OidIsValid(call->funccollid))
		copy->funccollid = collation;
	return (Expr *) applyRelabelType((Node *) copy, call->funcresulttype, -1,
									 call->funccollid, COERCE_IMPLICIT_CAST, -1,
									 false);
}

static Expr *
simplify_within(const SupportRequestSimplify *request, Expr *specifier)
{
	return pep440_is_value(specifier)
			   ? pep440_as_comparisons(
					 request,
					 datum_specifier(((Const *) specifier)->constvalue))
			   : NULL;
}

static Expr *
simplify_match(const SupportRequestSimplify *request)
{
	Oid match = request->fcall->funcid;
	Expr *key = linitial(request->fcall->args);
	Expr *text = lsecond(request->fcall->args);
	P440Specifier specifier;
	Expr *comparisons;

	if (!IsA(text, Const))
		return pep440_with_leakproof_twin(request, OWN(pep440_key_within),
										  attempt(match, text));
	if (!parse(text, &specifier))
		return NULL;
	comparisons = pep440_as_comparisons(request, specifier);
	if (comparisons != NULL)
		return comparisons;
	return pep440_replacement(match, OWN(pep440_key_within),
							  list_make2(key, parsed(match, text)));
}

static Expr *
simplify(const SupportRequestSimplify *request)
{
	const FuncExpr *call = request->fcall;
	Expr *simpler = NULL;

	if (pep440_is_own(call->funcid, pep440_key_matches))
		simpler = simplify_match(request);
	else if (pep440_is_own(call->funcid, pep440_key_within))
		simpler = simplify_within(request, lsecond(call->args));
	return simpler != NULL ? simpler : recollated(call);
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
