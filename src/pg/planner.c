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
#include "catalog/pg_operator.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "nodes/pathnodes.h"
#include "nodes/supportnodes.h"
#include "optimizer/optimizer.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"
#include "utils/typcache.h"

#include "core/specifier/sets.h"
#include "match.h"
#include "specifier_datum.h"
#include "version_datum.h"

/*
 * The extension's other objects are looked up in the schema of the function
 * being planned, by exact signature, and so never through search_path.
 */
static Oid
find_function(Oid schema, const char *name, Oid argument, Oid result)
{
	Oid function = GetSysCacheOid3(
		PROCNAMEARGSNSP, Anum_pg_proc_oid, CStringGetDatum(name),
		PointerGetDatum(buildoidvector(&argument, 1)),
		ObjectIdGetDatum(schema));

	if (!OidIsValid(function) || get_func_rettype(function) != result)
		elog(ERROR, "function %s of extension pep440 is missing", name);
	return function;
}

static Expr *
call(Oid schema, const char *name, Expr *argument, Oid result)
{
	Oid function = find_function(
		schema, name, getBaseType(exprType((Node *) argument)), result);

	return (Expr *) makeFuncExpr(function, result, list_make1(argument),
								 InvalidOid, InvalidOid, COERCE_EXPLICIT_CALL);
}

static Expr *
condition(Oid opno, Expr *left, Expr *right)
{
	Expr *clause = make_opclause(opno, BOOLOID, false, left, right, InvalidOid,
								 InvalidOid);

	set_opfuncid((OpExpr *) clause);
	return clause;
}

/* A comparison of versions, or 0 if the index cannot serve it. */
static Oid
comparison(const SupportRequestIndexCondition *request, Oid type,
		   int16 strategy)
{
	Oid family = lookup_type_cache(type, TYPECACHE_BTREE_OPFAMILY)->btree_opf;
	Oid opno = get_opfamily_member(family, type, type, strategy);

	return op_in_opfamily(opno, request->opfamily) ? opno : InvalidOid;
}

static Expr *
version_constant(Oid type, const P440Key *key)
{
	return (Expr *) makeConst(type, -1, InvalidOid, -1, key_datum(key), false,
							  false);
}

static List *
constant_range(SupportRequestIndexCondition *request, Expr *version, Oid type,
			   P440Specifier specifier)
{
	P440Hull hull = p440_hull(specifier);
	P440Key bound;
	List *conditions;
	bool exact;

	/* Nothing is below the least version. */
	if (!p440_is_satisfiable(specifier))
	{
		p440_cut_round_down(&bound, p440_bottom);
		request->lossy = false;
		return list_make1(
			condition(comparison(request, type, BTLessStrategyNumber), version,
					  version_constant(type, &bound)));
	}

	exact = p440_cut_round_down(&bound, hull.low);
	request->lossy = !hull.is_exact || !exact;
	conditions = list_make1(
		condition(comparison(request, type, BTGreaterEqualStrategyNumber),
				  version, version_constant(type, &bound)));
	if (p440_is_top(hull.high))
		return conditions;

	exact = p440_cut_round_up(&bound, hull.high);
	request->lossy |= !exact;
	return lappend(conditions,
				   condition(comparison(request, type,
										exact ? BTLessStrategyNumber
											  : BTLessEqualStrategyNumber),
							 version, version_constant(type, &bound)));
}

/* The types that a function of two arguments is declared with. */
static void
argument_types(Oid function, Oid *first, Oid *second)
{
	Oid *types;
	int count;

	get_func_signature(function, &types, &count);
	*first = types[0];
	*second = types[1];
}

/* The specifier "~=operand", or NULL to leave a bad operand to the executor. */
static Expr *
compatible_specifier(Oid schema, Expr *operand)
{
	Oid type = GetSysCacheOid2(TYPENAMENSP, Anum_pg_type_oid,
							   CStringGetDatum("pep440_specifier"),
							   ObjectIdGetDatum(schema));
	const Const *constant = (const Const *) operand;

	if (!IsA(operand, Const))
		return call(schema, "pep440_compatible_specifier", operand, type);
	if (constant->constisnull || !pep440_has_compatibles(constant->constvalue))
		return NULL;
	return (Expr *) makeConst(type, -1, InvalidOid, -1,
							  pep440_compatible_with(constant->constvalue),
							  false, false);
}

/* Conditions for an index on the version, which is argument "version_arg". */
static List *
index_conditions(SupportRequestIndexCondition *request, int version_arg)
{
	List *args =
		is_opclause(request->node) ? ((OpExpr *) request->node)->args : NIL;
	Oid schema = get_func_namespace(request->funcid);
	Oid types[2];
	Oid type;
	Expr *version;
	Expr *specifier;

	if (is_funcclause(request->node))
		args = ((FuncExpr *) request->node)->args;
	if (list_length(args) != 2 || request->indexarg != version_arg)
		return NIL;

	argument_types(request->funcid, &types[0], &types[1]);
	type = types[version_arg];
	version = list_nth(args, version_arg);
	specifier = list_nth(args, 1 - version_arg);
	if (!OidIsValid(comparison(request, type, BTLessStrategyNumber)) ||
		!OidIsValid(comparison(request, type, BTLessEqualStrategyNumber)) ||
		!OidIsValid(comparison(request, type, BTGreaterEqualStrategyNumber)) ||
		!is_pseudo_constant_for_index(request->root, (Node *) specifier,
									  request->index))
		return NIL;

	if (types[0] == types[1])
		specifier = compatible_specifier(schema, specifier);
	if (specifier == NULL)
		return NIL;
	if (IsA(specifier, Const) && !((Const *) specifier)->constisnull)
		return constant_range(
			request, version, type,
			datum_specifier(((Const *) specifier)->constvalue));

	request->lossy = true;
	return list_make2(
		condition(comparison(request, type, BTGreaterEqualStrategyNumber),
				  version, call(schema, "pep440_lower_bound", specifier, type)),
		condition(comparison(request, type, BTLessEqualStrategyNumber), version,
				  call(schema, "pep440_upper_bound", copyObjectImpl(specifier),
					   type)));
}

static Datum
support(FunctionCallInfo fcinfo, int version_arg)
{
	Node *request = (Node *) PG_GETARG_POINTER(0);

	if (!IsA(request, SupportRequestIndexCondition))
		PG_RETURN_POINTER(NULL);
	PG_RETURN_POINTER(index_conditions((SupportRequestIndexCondition *) request,
									   version_arg));
}

/* As an operator, pep440_matches() has estimators and a GiST strategy. */
static Expr *
as_operator(const FuncExpr *function)
{
	Oid left;
	Oid right;
	Oid opno;

	argument_types(function->funcid, &left, &right);
	opno = GetSysCacheOid4(
		OPERNAMENSP, Anum_pg_operator_oid, CStringGetDatum("<@"),
		ObjectIdGetDatum(left), ObjectIdGetDatum(right),
		ObjectIdGetDatum(get_func_namespace(function->funcid)));
	if (!OidIsValid(opno) || get_opcode(opno) != function->funcid)
		return NULL;
	return condition(opno, linitial(function->args), lsecond(function->args));
}

PEP440_FUNCTION(pep440_matches_support)
{
	Node *request = (Node *) PG_GETARG_POINTER(0);

	if (IsA(request, SupportRequestSimplify))
		PG_RETURN_POINTER(
			as_operator(((SupportRequestSimplify *) request)->fcall));
	return support(fcinfo, 0);
}

PEP440_FUNCTION(pep440_contains_support)
{
	return support(fcinfo, 1);
}

PEP440_FUNCTION(pep440_compatible_support)
{
	return support(fcinfo, 0);
}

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
