/*
 * marker.c
 *	  The one parser for environment markers.  It evaluates as it reads:
 *
 *	  marker = both ("or" both)*
 *	  both   = atom ("and" atom)*
 *	  atom   = "(" marker ")" | value operator value
 *	  value  = variable | quoted string
 *
 * Parentheses go on a stack of its own, so their depth needs no limit.
 */
#include "marker.h"

#include "comparison.h"
#include "core/base/buffer.h"
#include "quoted.h"

/* A marker so far, within one pair of parentheses. */
typedef struct Level
{
	P440Truth any; /* of the groups before the last "or" */
	P440Truth all; /* of the atoms after it */
} Level;

typedef struct Parser
{
	P440Evaluation *evaluation; /* NULL to check the syntax alone */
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

static P440Truth
outcome(Level level)
{
	return p440_or(level.any, level.all);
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
		P440Truth inner = outcome(parser->level);

		parser->outer.length -= sizeof(Level);
		memcpy(&parser->level, parser->outer.data + parser->outer.length,
			   sizeof(Level));
		parser->level.all = p440_and(parser->level.all, inner);
	}
}

static bool
accept_connective(Parser *parser, P440Span *in)
{
	if (!accept_keyword(in, "or"))
		return accept_keyword(in, "and");
	parser->level = (Level){outcome(parser->level), P440_TRUE};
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
		if (parser->evaluation != NULL && parser->level.all != P440_FALSE &&
			parser->level.any != P440_TRUE)
			parser->level.all = p440_and(
				parser->level.all,
				p440_comparison_evaluate(parser->evaluation, &comparison));
		close_parentheses(parser, &in);
	} while (accept_connective(parser, &in));

	if (parser->outer.length > 0)
		return p440_unexpected(error, in.start,
							   "Expected \"and\", \"or\" or \")\".");
	return p440_is_empty(in) ||
		   p440_unexpected(error, in.start,
						   "Expected \"and\", \"or\" or the end of the line.");
}

bool
p440_marker_check(P440Span in, P440Error *error)
{
	Parser parser = {.evaluation = NULL};
	bool ok = scan_marker(&parser, in, error);

	p440_discard(&parser.outer);
	return ok;
}

bool
p440_marker_evaluate(P440Span in, const P440Environment *environment,
					 const P440Names *extras, P440Truth *result,
					 P440Error *error)
{
	P440Evaluation evaluation = {.environment = environment};
	Parser parser = {.evaluation = &evaluation};
	P440Span rest = p440_names_text(extras);
	bool ok;

	if (p440_length(in) > P440_MAX_LINE)
		return p440_too_long(error, P440_MARKER_TOO_LONG);

	/* Without extras, the one turn has the environment's. */
	if (p440_is_empty(rest))
	{
		evaluation.extra_kind = environment->extra_kind;
		if (evaluation.extra_kind == P440_ONE_EXTRA)
			rest = p440_names_text(&environment->extra);
	}
	*result = P440_FALSE;
	do
	{
		evaluation.extra = p440_take_until(&rest, '\0');
		ok = scan_marker(&parser, in, error);
		*result = p440_or(*result, outcome(parser.level));
	} while (ok && *result != P440_TRUE && evaluation.has_used_extra &&
			 !p440_is_empty(rest));
	p440_discard(&parser.outer);
	p440_evaluation_discard(&evaluation);
	return ok;
}
