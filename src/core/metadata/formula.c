/*
 * formula.c
 *	  Building a formula, in which whatever is written twice is one node.
 */
#include "formula.h"

#include "core/base/buffer.h"
#include "core/base/host.h"

/* Enough for most markers, so that the nodes need not move. */
#define FIRST_NODES 6

bool
p440_spend(P440Formula *formula, size_t steps)
{
	p440_check_cancel();
	if (steps <= P440_MAX_STEPS - formula->steps)
	{
		formula->steps += steps;
		return true;
	}
	formula->steps = P440_MAX_STEPS;
	formula->is_cut_short = true;
	return false;
}

static bool
same_node(const P440Node *a, const P440Node *b)
{
	if (a->decisive != b->decisive)
		return false;
	if (a->decisive != P440_UNKNOWN)
		return a->left == b->left && a->right == b->right;
	return a->question.variable == b->question.variable &&
		   a->question.is_reversed == b->question.is_reversed &&
		   p440_same_text(a->question.text, b->question.text) &&
		   strcmp(a->question.op, b->question.op) == 0;
}

static P440Term
find_or_add(P440Formula *formula, P440Node node)
{
	const P440Node *nodes = (const P440Node *) formula->nodes.data;
	size_t count = P440_COUNT(&formula->nodes, P440Node);

	if (!p440_spend(formula, count))
		return P440_TRUE;
	for (size_t i = 0; i < count; i++)
		if (same_node(&nodes[i], &node))
			return (P440Term) (P440_FIRST_NODE + i);
	if (count == P440_MAX_NODES)
	{
		formula->is_cut_short = true;
		return P440_TRUE;
	}

	if (count == 0)
		p440_reserve(&formula->nodes, FIRST_NODES * sizeof(P440Node));
	if (node.decisive == P440_UNKNOWN)
	{
		size_t length = p440_length(node.question.text);

		node.question.text = p440_span(
			memcpy(p440_alloc(length), node.question.text.start, length),
			length);
	}
	P440_PUSH(&formula->nodes, node);
	return (P440Term) (P440_FIRST_NODE + count);
}

P440Term
p440_formula_ask(P440Formula *formula, const P440Question *question)
{
	return find_or_add(
		formula, (P440Node){.decisive = P440_UNKNOWN, .question = *question});
}

P440Term
p440_formula_join(P440Formula *formula, P440Truth decisive, P440Term left,
				  P440Term right)
{
	if (left == decisive || right == decisive)
		return decisive;
	if (left < P440_FIRST_NODE || left == right)
		return right;
	if (right < P440_FIRST_NODE)
		return left;
	return find_or_add(
		formula,
		(P440Node){.decisive = decisive, .left = left, .right = right});
}

void
p440_formula_discard(P440Formula *formula)
{
	const P440Node *nodes = (const P440Node *) formula->nodes.data;

	for (size_t i = 0; i < P440_COUNT(&formula->nodes, P440Node); i++)
		if (nodes[i].decisive == P440_UNKNOWN)
			p440_free((void *) nodes[i].question.text.start);
	p440_discard(&formula->nodes);
}
