/*
 * key_uses.c
 *	  Looking ahead at what a sort key's table has.
 *
 * One call is faster than comparisons, makes its key once and is estimated
 * better, and an index serves it as well.  So it stays on a plain table, unless
 * there is something to prove.  Any doubt is settled for comparisons, and no
 * answer depends on this.
 */
#include "postgres.h"

#include "access/genam.h"
#include "access/htup_details.h"
#include "access/table.h"
#include "access/transam.h"
#include "catalog/pg_inherits.h"
#include "catalog/pg_language.h"
#include "catalog/pg_operator.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/cost.h"
#include "optimizer/optimizer.h"
#include "parser/parsetree.h"
#include "rewrite/rewriteManip.h"
#include "utils/partcache.h"
#include "utils/rel.h"
#include "utils/syscache.h"

#include "key_uses.h"

/* Each match of a query searches its conditions, so a search must be short. */
#define MOST_NODES 500

/*
 * Later the planner simplifies constraints too, whose columns do not yet refer
 * to the query's tables.
 */
static bool
is_reading_query(const PlannerInfo *root)
{
	return root != NULL && root->parse != NULL &&
		   root->simple_rel_array == NULL;
}

static bool
has_index(const RangeTblEntry *entry, bool (*is_wanted)(Relation, Node *),
		  Node *context)
{
	Relation table = table_open(entry->relid, NoLock);
	bool is_found = false;
	ListCell *cell;

	/* The planner is about to take the same locks. */
	foreach (cell, RelationGetIndexList(table))
	{
		Relation index = index_open(lfirst_oid(cell), entry->rellockmode);

		is_found = is_found || is_wanted(index, context);
		index_close(index, NoLock);
	}
	table_close(table, NoLock);
	return is_found;
}

static bool
has_bytea_operator(Node *node, void *context)
{
	List *operands = NIL;

	if (node == NULL)
		return false;
	if (IsA(node, OpExpr))
		operands = ((OpExpr *) node)->args;
	else if (IsA(node, ScalarArrayOpExpr))
		operands = ((ScalarArrayOpExpr *) node)->args;
	return (operands != NIL && exprType(linitial(operands)) == BYTEAOID) ||
		   expression_tree_walker(node, has_bytea_operator, context);
}

/* A match in the index's definition has become comparisons by now. */
static bool
compares_keys(Relation index, Node *unused pg_attribute_unused())
{
	return has_bytea_operator((Node *) RelationGetIndexPredicate(index),
							  NULL) ||
		   has_bytea_operator((Node *) RelationGetIndexExpressions(index),
							  NULL);
}

static bool
holds_keys(Relation index, Node *unused pg_attribute_unused())
{
	for (int i = 0; i < IndexRelationGetNumberOfKeyAttributes(index); i++)
		if (index->rd_opcintype[i] == BYTEAOID)
			return true;
	return false;
}

static bool
holds_value(Relation index, Node *value)
{
	return list_member(RelationGetIndexExpressions(index), value);
}

static bool
is_partitioned_by(const RangeTblEntry *entry, Node *value)
{
	Relation table = table_open(entry->relid, NoLock);
	PartitionKey key = RelationGetPartitionKey(table);
	bool is_so = key != NULL && list_member(key->partexprs, value);

	table_close(table, NoLock);
	return is_so;
}

typedef struct Search
{
	bool is_negated;
	int nodes_left;
} Search;

/*
 * Any test that is not the server's own may be a match.  One in SQL may be
 * inlined into a negated match.
 */
static bool
may_be_negated_match(Oid function, void *search)
{
	HeapTuple tuple;
	Form_pg_proc form;
	bool may_be;

	if (function < FirstNormalObjectId)
		return false;
	tuple = SearchSysCache1(PROCOID, ObjectIdGetDatum(function));
	if (!HeapTupleIsValid(tuple))
		elog(ERROR, "cache lookup failed for function %u", function);
	form = (Form_pg_proc) GETSTRUCT(tuple);
	may_be = form->prorettype == BOOLOID && (((Search *) search)->is_negated ||
											 form->prolang == SQLlanguageId);
	ReleaseSysCache(tuple);
	return may_be;
}

static bool
is_negation(const Node *node)
{
	Oid opno = IsA(node, OpExpr) ? ((OpExpr *) node)->opno : InvalidOid;

	return is_notclause(node) || opno == BooleanEqualOperator ||
		   opno == BooleanNotEqualOperator;
}

static bool
find_negated_match(Node *node, void *context)
{
	Search *search = context;
	bool was_negated = search->is_negated;
	bool is_found;

	if (node == NULL)
		return false;
	if (--search->nodes_left < 0 ||
		check_functions_in_node(node, may_be_negated_match, search))
		return true;
	search->is_negated |= is_negation(node);
	is_found = expression_tree_walker(node, find_negated_match, search);
	search->is_negated = was_negated;
	return is_found;
}

/* An index serves the ranges outside comparisons, and nothing outside a call. */
static bool
may_negate_match(void *conditions)
{
	return find_negated_match(conditions, &(Search){false, MOST_NODES});
}

static bool
may_have_match(void *conditions)
{
	return find_negated_match(conditions, &(Search){true, MOST_NODES});
}

/* NULL if the column is not of this query.  See convert_EXISTS_to_ANY(). */
static const RangeTblEntry *
entry_of(const PlannerInfo *root, const Node *node)
{
	const Var *column = (Var *) node;

	if (!IsA(node, Var) || column->varlevelsup > 0 || column->varno < 1 ||
		column->varno > list_length(root->parse->rtable))
		return NULL;
	return rt_fetch(column->varno, root->parse->rtable);
}

static bool
is_plain_table(const RangeTblEntry *entry)
{
	return entry != NULL && entry->rtekind == RTE_RELATION &&
		   (entry->relkind == RELKIND_RELATION ||
			entry->relkind == RELKIND_MATVIEW) &&
		   !has_subclass(entry->relid);
}

/*
 * A match in HAVING must come out as its twin in GROUP BY did, and WHERE is
 * simplified between the two.  So for such a query nothing else is asked.
 */
bool
pep440_comparisons_help(PlannerInfo *root, Expr *key)
{
	ListCell *cell;

	if (!is_reading_query(root) ||
		constraint_exclusion == CONSTRAINT_EXCLUSION_ON ||
		may_have_match(root->parse->havingQual))
		return true;
	foreach (cell, pull_vars_of_level((Node *) key, 0))
	{
		const RangeTblEntry *entry = entry_of(root, lfirst(cell));

		/* A call that is pushed into a subquery is simplified again there. */
		if (entry != NULL && entry->rtekind != RTE_RELATION &&
			!entry->security_barrier)
			continue;
		if (!is_plain_table(entry) || has_index(entry, compares_keys, NULL))
			return true;
		if ((may_negate_match(root->parse->jointree) ||
			 may_negate_match(entry->securityQuals)) &&
			has_index(entry, holds_keys, NULL))
			return true;
	}
	return false;
}

/*
 * The target list is simplified first, so while that has a match, this may be
 * it.  There nothing is taken apart.
 */
ValueUse
pep440_value_use(PlannerInfo *root, Expr *key, Expr *comparisons)
{
	List *columns = pull_vars_of_level((Node *) key, 0);
	const RangeTblEntry *entry;
	Node *stored;

	if (root == NULL || root->parse == NULL || columns == NIL ||
		root->parse->onConflict != NULL)
		return VALUE_UNUSED;
	entry = entry_of(root, linitial(columns));
	if (entry == NULL || entry->rtekind != RTE_RELATION ||
		entry->relkind == RELKIND_VIEW ||
		may_have_match(root->parse->targetList) ||
		may_have_match(root->parse->havingQual))
		return VALUE_UNUSED;

	stored = copyObjectImpl(comparisons);
	ChangeVarNodes(stored, linitial_node(Var, columns)->varno, 1, 0);
	if (is_partitioned_by(entry, stored))
		return VALUE_USED;
	if (!has_index(entry, holds_value, stored))
		return VALUE_UNUSED;
	return entry->inh && has_subclass(entry->relid) ? VALUE_USED_BY_CHILDREN
													: VALUE_USED;
}

bool
pep440_only_leakproof_helps(PlannerInfo *root, Expr *key)
{
	Expr *column = IsA(key, RelabelType) ? ((RelabelType *) key)->arg : key;
	const RangeTblEntry *entry =
		is_reading_query(root) ? entry_of(root, (Node *) column) : NULL;

	if (entry == NULL || may_have_match(root->parse->havingQual))
		return false;
	if (entry->rtekind == RTE_SUBQUERY)
		return entry->security_barrier;
	return entry->securityQuals != NIL &&
		   (!is_plain_table(entry) || has_index(entry, holds_keys, NULL));
}
