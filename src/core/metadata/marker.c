/*
 * marker.c
 *	  The one parser for environment markers.  It evaluates as it reads:
 *
 *	  marker = both ("or" both)*
 *	  both   = atom ("and" atom)*
 *	  atom   = "(" marker ")" | value operator value
 *	  value  = variable | quoted string
 *
 * Parentheses go on a stack of its own, so their depth needs no limit.  Given a
 * formula, it keeps there what depends on missing variables.
 */
#include "marker.h"

#include "comparison.h"
#include "core/base/buffer.h"
#include "quoted.h"

/* A marker so far, within one pair of parentheses. */
typedef struct Level
{
	P440Term any; /* of the groups before the last "or" */
	P440Term all; /* of the atoms after it */
} Level;

typedef struct Parser
{
	/* What a comparison comes to, or NULL to check the syntax alone. */
	P440Term (*weigh)(struct Parser *parser, const P440Comparison *comparison);
	P440Evaluation evaluation;
	P440Formula *formula;
	P440Names *named;
	Level level;
	P440Writer outer; /* of Level */
} Parser;

static const Level new_level = {P440_FALSE, P440_TRUE};

/* A name comes before any other that is its prefix. */
static const char *const operators[] = {
	"===", "==", "~=", "!=", "<=", ">=", "<", ">"};

static bool
is_word_character(char c)
{
	return p440_is_alnum(c) || c == '_' || c == '.';
}

/* Read "keyword" if it is the whole of the next word.  Case matters. */
static bool
accept_keyword(P440Span *in, const char *keyword)
{
	P440Span ahead = *in;

	p440_take(&ahead, p440_is_blank);
	if (!p440_is_text(p440_take(&ahead, is_word_character), keyword))
		return false;
	*in = ahead;
	return true;
}

static bool
scan_value(P440Span *in, P440Operand *operand, P440Error *error)
{
	P440Span word;

	p440_take(in, p440_is_blank);
	operand->variable = P440_NO_VARIABLE;
	if (p440_peek(in, 0) == '"' || p440_peek(in, 0) == '\'')
		return p440_quoted_scan(in, &operand->quoted, error);
	word = p440_take(in, is_word_character);
	operand->variable = p440_variable_spelled(word);
	return operand->variable != P440_NO_VARIABLE ||
		   p440_unexpected(error, word.start,
						   "Expected a marker variable or a quoted string.");
}

static bool
scan_operator(P440Span *in, const char **op, P440Error *error)
{
	p440_take(in, p440_is_blank);
	for (size_t i = 0; i < P440_LENGTHOF(operators); i++)
	{
		*op = operators[i];
		if (p440_accept_word(in, *op))
			return true;
	}
	*op = accept_keyword(in, "not") ? "not in" : "in";
	p440_take(in, p440_is_blank);
	return accept_keyword(in, "in") ||
		   p440_unexpected(error, in->start,
						   "Expected a comparison, \"in\" or \"not in\".");
}

static P440Term
outcome(const Parser *parser)
{
	return p440_either(parser->formula, parser->level.any, parser->level.all);
}

static void
add_atom(Parser *parser, P440Term atom)
{
	parser->level.all = p440_both(parser->formula, parser->level.all, atom);
}

static void
open_parentheses(Parser *parser, P440Span *in)
{
	while (p440_accept_after_blanks(in, '('))
	{
		P440_PUSH(&parser->outer, parser->level);
		parser->level = new_level;
	}
}

static void
close_parentheses(Parser *parser, P440Span *in)
{
	p440_take(in, p440_is_blank);
	for (; parser->outer.length > 0 && p440_accept(in, ')');
		 p440_take(in, p440_is_blank))
	{
		P440Term inner = outcome(parser);

		parser->outer.length -= sizeof(Level);
		memcpy(&parser->level, parser->outer.data + parser->outer.length,
			   sizeof(Level));
		add_atom(parser, inner);
	}
}

static bool
accept_connective(Parser *parser, P440Span *in)
{
	if (!accept_keyword(in, "or"))
		return accept_keyword(in, "and");
	parser->level = (Level){outcome(parser), P440_TRUE};
	return true;
}

static bool
scan_marker(Parser *parser, P440Span in, P440Error *error)
{
	parser->level = new_level;
	do
	{
		P440Comparison comparison;

		open_parentheses(parser, &in);
		if (!scan_value(&in, &comparison.left, error) ||
			!scan_operator(&in, &comparison.op, error) ||
			!scan_value(&in, &comparison.right, error))
			return false;
		if (parser->weigh != NULL && parser->level.all != P440_FALSE &&
			parser->level.any != P440_TRUE)
			add_atom(parser, parser->weigh(parser, &comparison));
		close_parentheses(parser, &in);
	} while (accept_connective(parser, &in));

	if (parser->outer.length > 0)
		return p440_unexpected(error, in.start,
							   "Expected \"and\", \"or\" or \")\".");
	return p440_is_empty(in) ||
		   p440_unexpected(error, in.start,
						   "Expected \"and\", \"or\" or the end of the line.");
}

static void
discard_parser(Parser *parser)
{
	p440_discard(&parser->outer);
	p440_evaluation_discard(&parser->evaluation);
}

bool
p440_marker_check(P440Span in, P440Error *error)
{
	Parser parser = {.weigh = NULL};
	bool ok = scan_marker(&parser, in, error);

	p440_discard(&parser.outer);
	return ok;
}

static P440Term
evaluate(Parser *parser, const P440Comparison *comparison)
{
	P440Evaluation *evaluation = &parser->evaluation;
	P440Question question;
	P440Truth truth = P440_UNKNOWN;

	if (p440_comparison_read(evaluation, comparison, &question))
	{
		if (parser->formula != NULL && question.variable != P440_EXTRA &&
			!evaluation->environment->values[question.variable].is_known)
			return p440_formula_ask(parser->formula, &question);
		truth = p440_question_evaluate(evaluation, &question);
	}
	return parser->formula != NULL && truth == P440_UNKNOWN ? P440_TRUE : truth;
}

bool
p440_marker_reduce(P440Span in, const P440Environment *environment,
				   const P440Names *extras, P440Formula *formula,
				   P440Term *result, P440Error *error)
{
	Parser parser = {.weigh = evaluate,
					 .evaluation.environment = environment,
					 .formula = formula};
	P440Evaluation *evaluation = &parser.evaluation;
	P440Span rest = p440_names_text(extras);
	bool ok;

	if (p440_length(in) > P440_MAX_LINE)
		return p440_too_long(error, P440_MARKER_TOO_LONG);

	/* Without extras, the one turn has the environment's. */
	if (p440_is_empty(rest))
	{
		evaluation->extra_kind = environment->extra_kind;
		if (evaluation->extra_kind == P440_ONE_EXTRA)
			rest = p440_names_text(&environment->extra);
	}
	*result = P440_FALSE;
	do
	{
		evaluation->extra = p440_take_until(&rest, '\0');
		ok = scan_marker(&parser, in, error);
		*result = p440_either(formula, *result, outcome(&parser));
		if (formula != NULL && !p440_spend(formula, p440_length(in)))
			*result = P440_TRUE;
	} while (ok && *result != P440_TRUE && evaluation->has_used_extra &&
			 !p440_is_empty(rest));
	discard_parser(&parser);
	return ok;
}

bool
p440_marker_evaluate(P440Span in, const P440Environment *environment,
					 const P440Names *extras, P440Truth *result,
					 P440Error *error)
{
	P440Term term = P440_UNKNOWN;
	bool ok = p440_marker_reduce(in, environment, extras, NULL, &term, error);

	*result = (P440Truth) term;
	return ok;
}

/* Since nothing is decided, the parser skips no comparison. */
static P440Term
note_extra(Parser *parser, const P440Comparison *comparison)
{
	P440Question question;

	if (p440_names_an_extra(comparison) &&
		p440_comparison_read(&parser->evaluation, comparison, &question) &&
		!p440_is_empty(question.text) && !p440_contains(question.text, '\0'))
		p440_names_add(parser->named, question.text);
	return P440_UNKNOWN;
}

bool
p440_marker_extras(P440Span in, bool is_utf8, P440Names *names,
				   P440Error *error)
{
	P440Environment environment = {.is_utf8 = is_utf8};
	Parser parser = {.weigh = note_extra,
					 .evaluation.environment = &environment,
					 .named = names};
	bool ok = p440_length(in) <= P440_MAX_LINE
				  ? scan_marker(&parser, in, error)
				  : p440_too_long(error, P440_MARKER_TOO_LONG);

	discard_parser(&parser);
	return ok;
}
