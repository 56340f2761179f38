/*
 * rivals.c
 *	  Keeping bounds that admit much from an index that has a better rival.
 *
 * The planner takes two bounds of unknown value for 0.5% of the rows, or for a
 * ninth in a join.  A real requirement admits about half.  So with one index on
 * the project and one on the version, it would read half of the second for each
 * probe of the first.
 *
 * A support function cannot give its conditions a selectivity.  Hiding from the
 * planner that they are a pair only gets the ninth, which leaves the cliff for
 * tables of some hundred projects, and can cost a pin its index.  So the two
 * indexes are weighed here, and the loser is offered no bounds.  The match is
 * then a filter, and no answer depends on any of this.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/optimizer.h"
#include "optimizer/paths.h"
#include "optimizer/restrictinfo.h"
#include "parser/parsetree.h"
#include "utils/acl.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"

#include "pairs.h"
#include "rivals.h"

/* What an operand without statistics is taken to admit. */
#define USUAL_SHARE 0.5

/* A rival must find fewer rows by this factor. */
#define MARGIN 2

/*
 * The planner's own guess suits bounds as narrow as those of pins, so it is
 * overruled only by a wider margin.
 */
#define NARROW_SHARE (2 * DEFAULT_RANGE_INEQ_SEL)
#define NARROW_MARGIN 8

/*
 * The planner takes a scan in order for a LIMIT, with bounds or without, about
 * where that skips this many times fewer rows than the rival finds.
 */
#define ORDER_MARGIN 3

typedef struct IndexColumn
{
	IndexOptInfo *index;
	int number;
} IndexColumn;

static bool
is_column(PlannerInfo *root pg_attribute_unused(),
		  RelOptInfo *table pg_attribute_unused(),
		  EquivalenceClass *equals pg_attribute_unused(),
		  EquivalenceMember *member, void *wanted)
{
	const IndexColumn *column = wanted;

	return match_index_to_operand((Node *) member->em_expr, column->number,
								  column->index);
}

/* Whether the index can search this column with an operator of its own. */
static bool
searches(PlannerInfo *root, IndexColumn column, RestrictInfo *condition)
{
	IndexOptInfo *index = column.index;
	Oid collation = index->indexcollations[column.number];
	Node *clause = (Node *) condition->clause;
	List *sides;
	Oid opno;

	if (is_opclause(clause))
	{
		sides = ((OpExpr *) clause)->args;
		opno = ((OpExpr *) clause)->opno;
	}
	else if (IsA(clause, ScalarArrayOpExpr) &&
			 ((ScalarArrayOpExpr *) clause)->useOr)
	{
		sides = ((ScalarArrayOpExpr *) clause)->args;
		opno = ((ScalarArrayOpExpr *) clause)->opno;
	}
	else
		return false;
	if (list_length(sides) != 2 ||
		!restriction_is_securely_promotable(condition, index->rel) ||
		(OidIsValid(collation) && collation != exprInputCollation(clause)))
		return false;
	if (match_index_to_operand(linitial(sides), column.number, index))
		return op_in_opfamily(opno, index->opfamily[column.number]) &&
			   is_pseudo_constant_for_index(root, lsecond(sides), index);
	return is_opclause(clause) &&
		   match_index_to_operand(lsecond(sides), column.number, index) &&
		   op_in_opfamily(get_commutator(opno),
						  index->opfamily[column.number]) &&
		   is_pseudo_constant_for_index(root, linitial(sides), index);
}

/*
 * The share of the table that a condition finds for one value of the match's
 * operand.  If it needs a further table, it is tried for each row of that.
 */
static double
condition_share(const SupportRequestIndexCondition *request,
				RestrictInfo *condition)
{
	PlannerInfo *root = request->root;
	Relids further = bms_difference(condition->clause_relids,
									pull_varnos(root, request->node));
	double share =
		clause_selectivity(root, (Node *) condition,
						   (int) request->index->rel->relid, JOIN_INNER, NULL);

	for (int i = -1; (i = bms_next_member(further, i)) >= 0;)
		if (root->simple_rel_array[i] != NULL)
			share *= root->simple_rel_array[i]->rows;
	return share;
}

/* That of the column's best condition, or 1 if it has none. */
static double
column_share(const SupportRequestIndexCondition *request, IndexColumn column)
{
	RelOptInfo *table = column.index->rel;
	List *conditions = list_copy(column.index->indrestrictinfo);
	double least = 1;
	ListCell *cell;

	foreach (cell, table->joininfo)
		if (join_clause_is_movable_to(lfirst(cell), table))
			conditions = lappend(conditions, lfirst(cell));
	if (table->has_eclass_joins)
		conditions =
			list_concat(conditions, generate_implied_equalities_for_column(
										request->root, table, is_column,
										&column, table->lateral_referencers));
	foreach (cell, conditions)
	{
		if (searches(request->root, column, lfirst(cell)))
		{
			double share = condition_share(request, lfirst(cell));

			least = Min(least, share);
		}
	}
	return least;
}

/* The share of the table that an index finds without the match. */
static double
index_share(const SupportRequestIndexCondition *request, IndexOptInfo *index)
{
	double share =
		index->indpred == NIL ? 1 : index->tuples / Max(index->rel->tuples, 1);

	for (int i = 0; i < index->nkeycolumns; i++)
	{
		double narrowed = column_share(request, (IndexColumn){index, i});

		if (narrowed >= 1)
			break;
		share *= narrowed;
	}
	return share;
}

/* BRIN and GIN are no rivals, since their cost does not follow from rows. */
static double
best_rival_share(const SupportRequestIndexCondition *request)
{
	double least = 1;
	ListCell *cell;

	foreach (cell, request->index->rel->indexlist)
	{
		IndexOptInfo *index = lfirst(cell);

		if (index != request->index && index->amhasgettuple &&
			(index->indpred == NIL || index->predOK))
		{
			double share = index_share(request, index);

			least = Min(least, share);
		}
	}
	return least;
}

/* The statistics of a table's column, with only the plainest right to them. */
static void
examine_outer_column(PlannerInfo *outer, const Var *var,
					 VariableStatData *column)
{
	const RangeTblEntry *table = rt_fetch(var->varno, outer->parse->rtable);

	if (table->rtekind != RTE_RELATION)
		return;
	column->statsTuple =
		SearchSysCache3(STATRELATTINH, ObjectIdGetDatum(table->relid),
						Int16GetDatum(var->varattno), BoolGetDatum(table->inh));
	column->freefunc = ReleaseSysCache;
	column->acl_ok =
		table->securityQuals == NIL &&
		pg_class_aclcheck(table->relid, GetUserId(), ACL_SELECT) == ACLCHECK_OK;
}

/* In a subquery, a column of the outer query has become a parameter. */
static void
examine_operand(PlannerInfo *root, Node *operand, VariableStatData *column)
{
	const Param *parameter;
	ListCell *cell;

	examine_variable(root, operand, 0, column);
	while (IsA(operand, RelabelType))
		operand = (Node *) ((RelabelType *) operand)->arg;
	parameter = (Param *) operand;
	if (!IsA(operand, Param) || parameter->paramkind != PARAM_EXEC)
		return;
	for (root = root->parent_root; root != NULL; root = root->parent_root)
	{
		foreach (cell, root->plan_params)
		{
			const PlannerParamItem *given = lfirst(cell);

			if (given->paramId == parameter->paramid && IsA(given->item, Var))
			{
				examine_outer_column(root, (Var *) given->item, column);
				return;
			}
		}
	}
}

static double
match_share(const SupportRequestIndexCondition *request, Expr *indexed,
			Expr *operand)
{
	VariableStatData subjects;
	VariableStatData operands;
	double share;

	examine_variable(request->root, (Node *) indexed, 0, &subjects);
	examine_operand(request->root, (Node *) operand, &operands);
	share = pep440_pair_share(request->funcid, &subjects, &operands);
	ReleaseVariableStats(subjects);
	ReleaseVariableStats(operands);
	return share < 0 ? USUAL_SHARE : share;
}

/*
 * Whether the query wants its first rows in the index's order, and the rival's
 * rows are so many that a scan from a bound soon meets them.  "density" is
 * their share of what the index finds.
 */
static bool
ends_early(const SupportRequestIndexCondition *request, Expr *indexed,
		   double rival_rows, double density)
{
	const PlannerInfo *root = request->root;
	const PathKey *order;

	if (root->limit_tuples <= 0 || root->query_pathkeys == NIL ||
		request->index->sortopfamily == NULL)
		return false;
	order = linitial(root->query_pathkeys);
	return order->pk_opfamily == request->opfamily &&
		   find_ec_member_matching_expr(order->pk_eclass, indexed,
										request->index->rel->relids) != NULL &&
		   root->limit_tuples * ORDER_MARGIN < rival_rows * density;
}

/* The cheap tests come first: most tables have no rival at all. */
bool
pep440_has_rival(const SupportRequestIndexCondition *request, Expr *indexed,
				 Expr *operand)
{
	double rival;
	double own;
	double admitted;

	if (IsA(operand, Const))
		return false;
	rival = best_rival_share(request);
	if (rival * MARGIN >= 1)
		return false;
	own = index_share(request, request->index);
	if (rival * MARGIN >= own ||
		ends_early(request, indexed, rival * request->index->rel->tuples,
				   rival / own) ||
		IsA(estimate_expression_value(request->root, (Node *) operand), Const))
		return false;
	admitted = match_share(request, indexed, operand);
	return rival * (admitted > NARROW_SHARE ? MARGIN : NARROW_MARGIN) <
		   own * admitted;
}
