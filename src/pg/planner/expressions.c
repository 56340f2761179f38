/*
 * expressions.c
 *	  Finding the extension's objects, and making expression nodes of them.
 */
#include "postgres.h"

#include "catalog/pg_operator.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "nodes/pathnodes.h"
#include "optimizer/optimizer.h"
#include "utils/acl.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"
#include "utils/typcache.h"

#include "expressions.h"
#include "rivals.h"

static Oid
base_type(const void *expression)
{
	return getBaseType(exprType(expression));
}

Expr *
pep440_operator_call(Oid opno, Expr *left, Expr *right)
{
	Expr *clause = make_opclause(opno, BOOLOID, false, left, right, InvalidOid,
								 InvalidOid);

	set_opfuncid((OpExpr *) clause);
	return clause;
}

static List *
two_arguments(Node *call)
{
	List *arguments = NIL;

	if (is_opclause(call))
		arguments = ((OpExpr *) call)->args;
	else if (is_funcclause(call))
		arguments = ((FuncExpr *) call)->args;
	return list_length(arguments) == 2 ? arguments : NIL;
}

/*
 * Whether every role that may call "match" may call "helper" too.  Asking for
 * the current role would not do: plans and index predicates are kept for
 * others.
 */
static bool
serves_callers_of(Oid helper, Oid match)
{
	HeapTuple tuple;
	Datum datum;
	bool is_default;
	bool serves;

	if (may_execute(helper, ACL_ID_PUBLIC))
		return true;
	tuple = SearchSysCache1(PROCOID, ObjectIdGetDatum(match));
	if (!HeapTupleIsValid(tuple))
		elog(ERROR, "cache lookup failed for function %u", match);
	datum = SysCacheGetAttr(PROCOID, tuple, Anum_pg_proc_proacl, &is_default);
	serves = !is_default;
	if (serves)
	{
		const Acl *rights = DatumGetAclP(datum);

		for (int i = 0; serves && i < ACL_NUM(rights); i++)
			serves = may_execute(helper, ACL_DAT(rights)[i].ai_grantee);
	}
	ReleaseSysCache(tuple);
	return serves;
}

bool
pep440_is_own(Oid function, PGFunction code)
{
	FmgrInfo info;

	if (!OidIsValid(function))
		return false;
	fmgr_info(function, &info);
	return info.fn_addr == code;
}

bool
pep440_indexed_match(Node *request, PGFunction code, int indexed,
					 IndexedMatch *match)
{
	SupportRequestIndexCondition *asked =
		(SupportRequestIndexCondition *) request;
	List *arguments;

	if (!IsA(request, SupportRequestIndexCondition))
		return false;
	arguments = two_arguments(asked->node);
	if (arguments == NIL || asked->indexarg != indexed ||
		!pep440_is_own(asked->funcid, code))
		return false;
	*match = (IndexedMatch){asked, list_nth(arguments, indexed),
							list_nth(arguments, 1 - indexed)};
	return is_pseudo_constant_for_index(asked->root, (Node *) match->operand,
										asked->index) &&
		   !pep440_has_rival(asked, match->indexed, match->operand);
}

Expr *
pep440_call(Oid sibling, OwnFunction function, List *arguments)
{
	Oid types[FUNC_MAX_ARGS];
	Oid found;

	for (int i = 0; i < list_length(arguments); i++)
	{
		if (list_nth(arguments, i) == NULL)
			return NULL;
		types[i] = base_type(list_nth(arguments, i));
	}
	found = GetSysCacheOid3(
		PROCNAMEARGSNSP, Anum_pg_proc_oid, CStringGetDatum(function.name),
		PointerGetDatum(buildoidvector(types, list_length(arguments))),
		ObjectIdGetDatum(get_func_namespace(sibling)));
	if (!pep440_is_own(found, function.code) ||
		!serves_callers_of(found, sibling))
		return NULL;
	return (Expr *) makeFuncExpr(found, get_func_rettype(found),
								 copyObjectImpl(arguments), InvalidOid,
								 InvalidOid, COERCE_EXPLICIT_CALL);
}

Expr *
pep440_replacement(Oid match, OwnFunction function, List *arguments)
{
	Expr *call = pep440_call(match, function, arguments);

	return call != NULL &&
				   serves_callers_of(match, castNode(FuncExpr, call)->funcid)
			   ? call
			   : NULL;
}

Expr *
pep440_as_operator(const char *name, Expr *call)
{
	List *arguments = two_arguments((Node *) call);
	Oid function;
	Oid opno;

	if (arguments == NIL)
		return NULL;
	function = castNode(FuncExpr, call)->funcid;
	opno = GetSysCacheOid4(OPERNAMENSP, Anum_pg_operator_oid,
						   CStringGetDatum(name),
						   ObjectIdGetDatum(base_type(linitial(arguments))),
						   ObjectIdGetDatum(base_type(lsecond(arguments))),
						   ObjectIdGetDatum(get_func_namespace(function)));
	if (!OidIsValid(opno) || get_opcode(opno) != function)
		return NULL;
	return pep440_operator_call(opno, linitial(arguments), lsecond(arguments));
}

Expr *
pep440_constant(Oid type, Datum value)
{
	return (Expr *) makeConst(type, -1, InvalidOid, -1, value, false, false);
}

bool
pep440_is_value(const Expr *expression)
{
	return expression != NULL && IsA(expression, Const) &&
		   !((const Const *) expression)->constisnull;
}

Expr *
pep440_index_condition(SupportRequestIndexCondition *request, Expr *left,
					   int16 strategy, Expr *right)
{
	Oid type = base_type(left);
	Oid family = lookup_type_cache(type, TYPECACHE_BTREE_OPFAMILY)->btree_opf;
	Oid opno = get_opfamily_member(family, type, type, strategy);

	if (right == NULL || !op_in_opfamily(opno, request->opfamily) ||
		!serves_callers_of(get_opcode(opno), request->funcid))
		return NULL;

	/* Keep the match if it must refuse some who may compare. */
	request->lossy |= !serves_callers_of(request->funcid, get_opcode(opno));
	return pep440_operator_call(opno, left, right);
}

List *
pep440_both(Expr *first, Expr *second)
{
	return first != NULL && second != NULL ? list_make2(first, second) : NIL;
}
