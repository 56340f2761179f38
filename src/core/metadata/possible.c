/*
 * possible.c
 *	  A search with backtracking.  It takes the first question on which the
 *	  formula still depends, and tries values for that variable.
 *
 * Take (python_version < "3" or os_name == "nt") and python_version > "3.4".
 * With Python 0.0 the formula is false.  With 3.0 no question holds that did
 * not for 0.0, so that is skipped.  With 3.5 it depends on os_name, and "nt"
 * makes it true.
 *
 * Each name in a set is a variable of its own, so this is as hard as SAT, and
 * the work has a limit.  The depth is at most the number of questions.
 */
#include "possible.h"

#include "core/base/buffer.h"
#include "core/base/host.h"
#include "trials.h"

/* Of a term, under the values that are being tried. */
typedef struct State
{
	P440Term value; /* a truth, or else a question that it depends on */
	bool matters;   /* to the whole */
	P440Domain domain;
} State;

typedef struct Search
{
	P440Formula *formula;
	P440Term root;
	P440Evaluation evaluation;
	State *states; /* by term */

	/* Two stacks, on which each variable that is being tried has a stretch. */
	const P440Question **questions;
	size_t question_count;
	P440Writer failures; /* for each value that failed, its answers */
} Search;

typedef struct Choice
{
	Search *search;
	size_t first_failure;
} Choice;

static bool can_hold(Search *search);

static const P440Node *
node_of(const Search *search, P440Term term)
{
	return (const P440Node *) search->formula->nodes.data +
		   (term - P440_FIRST_NODE);
}

static P440Term
term_of(const Search *search, const P440Question *question)
{
	size_t offset =
		(size_t) ((const char *) question - search->formula->nodes.data);

	return (P440Term) (P440_FIRST_NODE + offset / sizeof(P440Node));
}

static P440Term
evaluate(Search *search)
{
	State *states = search->states;

	for (P440Term term = P440_FIRST_NODE; term <= search->root; term++)
	{
		const P440Node *node = node_of(search, term);
		P440Term left = states[node->left].value;
		P440Term right = states[node->right].value;

		states[term].matters = false;
		if (node->decisive == P440_UNKNOWN)
			continue;
		if (left == node->decisive || right == node->decisive)
			states[term].value = node->decisive;
		else
			states[term].value = left >= P440_FIRST_NODE ? left : right;
	}
	return states[search->root].value;
}

/* Push the questions that still matter and are decided with this one. */
static void
gather_questions(Search *search, P440Term open)
{
	State *states = search->states;
	P440Domain domain = states[open].domain;

	states[search->root].matters = true;
	for (P440Term term = search->root; term >= P440_FIRST_NODE; term--)
	{
		const P440Node *node = node_of(search, term);

		if (!states[term].matters || states[term].value < P440_FIRST_NODE)
			continue;
		if (node->decisive != P440_UNKNOWN)
			states[node->left].matters = states[node->right].matters = true;
		else if (states[term].domain == domain &&
				 p440_decided_together(domain, &node->question,
									   &node_of(search, open)->question))
			search->questions[search->question_count++] = &node->question;
	}
}

/* A value must fail if one that failed had a yes wherever it has. */
static bool
is_no_better(const char *answers, const char *failures, size_t count)
{
	for (; failures < answers; failures += count)
	{
		size_t i = 0;

		while (i < count && answers[i] <= failures[i])
			i++;
		if (i == count)
			return true;
	}
	return false;
}

static bool
attempt(const P440Trials *trials, P440Span value)
{
	const Choice *choice = trials->context;
	Search *search = choice->search;
	P440Writer *failures = &search->failures;
	char *answers;

	p440_reserve(failures, trials->count);
	answers = failures->data + failures->length;
	for (size_t i = 0; i < trials->count; i++)
	{
		const P440Question *question = trials->questions[i];
		bool holds = p440_trial_holds(trials, question, value);

		answers[i] = (char) holds;
		search->states[term_of(search, question)].value = p440_truth(holds);
	}

	if (!p440_spend(search->formula,
					1 + failures->length - choice->first_failure))
		return true;
	if (is_no_better(answers, failures->data + choice->first_failure,
					 trials->count))
		return false;
	failures->length += trials->count;
	return can_hold(search);
}

static bool
can_hold(Search *search)
{
	size_t first = search->question_count;
	Choice choice = {search, search->failures.length};
	P440Trials trials = {.evaluation = &search->evaluation,
						 .formula = search->formula,
						 .questions = search->questions + first,
						 .attempt = attempt,
						 .context = &choice};
	P440Term open;

	if (!p440_spend(search->formula, (size_t) 2 * search->root))
		return true;
	open = evaluate(search);
	if (open < P440_FIRST_NODE)
		return open == P440_TRUE;

	gather_questions(search, open);
	trials.domain = search->states[open].domain;
	trials.count = search->question_count - first;
	if (p440_trials_run(&trials))
		return true;

	while (search->question_count > first)
	{
		P440Term term =
			term_of(search, search->questions[--search->question_count]);

		search->states[term].value = term;
	}
	search->failures.length = choice.first_failure;
	return false;
}

bool
p440_is_possible(P440Formula *formula, P440Term term,
				 const P440Environment *environment)
{
	Search search = {.formula = formula,
					 .root = term,
					 .evaluation.environment = environment};
	size_t count = (size_t) term + 1;
	bool result;

	if (term < P440_FIRST_NODE)
		return term != P440_FALSE;

	search.states = p440_alloc(count * sizeof(State));
	search.questions = p440_alloc(count * sizeof(const P440Question *));
	for (P440Term each = 0; each <= term; each++)
	{
		State *state = &search.states[each];

		*state = (State){each, false, P440_NO_DOMAIN};
		if (each < P440_FIRST_NODE ||
			node_of(&search, each)->decisive != P440_UNKNOWN)
			continue;
		state->domain = p440_question_domain(&search.evaluation,
											 &node_of(&search, each)->question);
		if (state->domain == P440_NO_DOMAIN)
			state->value = P440_TRUE;
	}
	result = can_hold(&search);

	p440_free(search.states);
	p440_free(search.questions);
	p440_discard(&search.failures);
	p440_evaluation_discard(&search.evaluation);
	return result;
}
