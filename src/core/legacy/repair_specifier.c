/*
 * repair_specifier.c
 *	  Suggestions for invalid specifiers.  The text is cut into clauses at
 *	  commas and operators, and each is repaired alone.  A guess here changes
 *	  what gets installed, so one ambiguous clause means no suggestion.
 */
#include "repair.h"

#include "core/base/host.h"
#include "core/base/paste.h"
#include "core/base/pattern.h"

/* What becomes of an operand's local label. */
typedef enum Label
{
	KEPT,    /* as is a wildcard */
	DROPPED, /* the operator takes a release and its local builds alike */
	REFUSED  /* "<1.0+a" admits 1.0, and "<1.0" does not */
} Label;

typedef struct Rule
{
	const char *written;
	const char *meant;
	const char *meant_with_wildcard; /* NULL where that is ambiguous */
	Label label;
	bool is_series;  /* the operator implies a wildcard, as in "!=~5.0" */
	bool admits_all; /* when its operand is "dev" */
} Rule;

/* "<=20.1.*" and ">20.1.*" may or may not be meant to admit 20.1.5. */
/* clang-format off */
static const Rule rules[] = {
	{"==",  "==", "==", KEPT,    false, false},
	{"=",   "==", "==", KEPT,    false, false},
	{"",    "==", "==", KEPT,    false, false},	/* only as the sole clause */
	{"==~", "==", "==", KEPT,    true,  false},
	{"!=",  "!=", "!=", KEPT,    false, true},
	{"<>",  "!=", "!=", KEPT,    false, true},
	{"!=~", "!=", "!=", KEPT,    true,  false},
	{">=",  ">=", ">=", DROPPED, false, true},
	{"=>",  ">=", ">=", DROPPED, false, true},
	{"<=",  "<=", NULL, DROPPED, false, false},
	{"=<",  "<=", NULL, DROPPED, false, false},
	{"<",   "<",  "<",  REFUSED, false, false},
	{">",   ">",  NULL, REFUSED, false, true},
	{"~=",  "~=", NULL, DROPPED, false, false},
	{"=~",  "~=", NULL, DROPPED, false, false},
	{"~>",  "~=", NULL, DROPPED, false, false},
};
/* clang-format on */

static bool
is_operator(char c)
{
	return p440_is_one_of(c, "<>=!~^");
}

static bool
is_operator_or_space(char c)
{
	return is_operator(c) || c == ' ';
}

static bool
is_wrapping(char c)
{
	return p440_is_one_of(c, " '()[]");
}

static bool
is_between_clauses(char c)
{
	return is_wrapping(c) || p440_is_one_of(c, ",;&");
}

static bool
is_not_space(char c)
{
	return c != ' ';
}

/* Read an operator, which may have spaces inside it. */
static const Rule *
take_rule(P440Span *in)
{
	char name[4]; /* longer than any rule's */
	P440Writer out = P440_WRITER(name);

	for (P440Span run = p440_take(in, is_operator_or_space);
		 !p440_is_empty(run); p440_accept(&run, ' '))
		p440_put_span(&out, p440_take(&run, is_not_space));
	for (size_t i = 0; i < P440_LENGTHOF(rules); i++)
		if (p440_same_text(p440_written(&out), p440_cstring(rules[i].written)))
			return &rules[i];
	return NULL;
}

static bool
strip_suffix(P440Span *span, const char *suffix)
{
	P440Span tail = *span;

	if (p440_length(tail) < strlen(suffix))
		return false;
	tail.start = tail.end - strlen(suffix);
	if (!p440_accept_word(&tail, suffix))
		return false;
	span->end -= strlen(suffix);
	return true;
}

/* "!" and "~" are an operator only before "=": see 1!2.0 and 1.0~rc1. */
static P440Span
take_operand(P440Span *in)
{
	P440Span operand = *in;

	while (!p440_is_empty(*in) && !p440_is_one_of(*in->start, ",<>=^") &&
		   !(is_operator(*in->start) && is_operator(p440_peek(in, 1))))
		in->start++;
	operand.end = in->start;
	operand = p440_trim(operand, is_between_clauses);
	strip_suffix(&operand, " and");
	return p440_trim(operand, is_wrapping);
}

static bool
repair_label(const Rule *rule, P440Span operand, P440Key *key)
{
	P440Parts parts = p440_key_split(key->bytes, key->length);

	if (!p440_has_local(&parts))
		return true;

	/* A label that the repair made up may hide "or 2.0", or a marker. */
	if (!p440_all(operand, is_not_space) || p440_contains(operand, ';'))
		return false;
	if (rule->label == KEPT)
		return true;
	p440_key_finish(key, key->bytes + (parts.local - parts.start),
					parts.dropped_zeros);
	return rule->label == DROPPED && p440_contains(operand, '+');
}

static void
begin_clause(P440Writer *out)
{
	if (out->length > 0)
		p440_put(out, ',');
}

static bool
repair_clause(const Rule *rule, P440Span operand, P440Writer *out)
{
	P440Span word = operand;
	bool wildcard = strip_suffix(&operand, "*") || strip_suffix(&operand, ".x");
	const char *meant = wildcard ? rule->meant_with_wildcard : rule->meant;
	P440Key key;
	P440Parts parts;

	/* To old setuptools, "dev" was below every version. */
	if (p440_pattern_accept(&word, "~(dev)?$"))
		return rule->admits_all;

	/* "3.6+" */
	if (*rule->written == '\0' && strip_suffix(&operand, "+"))
	{
		if (wildcard || p440_contains(operand, '+'))
			return false;
		meant = ">=";
	}
	if (meant == NULL || !p440_version_suggest(operand, &key))
		return false;

	/* Elsewhere "~5.0.1" starts at 5.0.1 and ends with 5.0, which is no series.
	 */
	parts = p440_key_split(key.bytes, key.length);
	if (rule->is_series && !wildcard && p440_release_count(&parts) > 2)
		return false;
	wildcard |= rule->is_series;
	if ((wildcard && parts.pre != parts.end) ||
		!repair_label(rule, operand, &key))
		return false;

	begin_clause(out);
	p440_put_string(out, meant);
	p440_version_print(out, key.bytes, key.length);
	if (wildcard && rule->label == KEPT)
		p440_put_string(out, ".*");
	return true;
}

/* "room" is for one operand at a time, and as large as the text. */
static bool
rewrite(P440Span in, char *room, P440Writer *out)
{
	in = p440_trim(in, is_between_clauses);
	if (p440_pattern_accept(&in, "(*|==*)$"))
		return true;

	for (bool is_first = true; !p440_is_empty(in); is_first = false)
	{
		const char *start = in.start;
		P440Clause clause;
		P440Error ignored;

		if (p440_pattern_accept(&in, "==="))
		{
			in.start = start;
			if (!p440_clause_scan(&in, &clause, &ignored))
				return false;
			begin_clause(out);
			p440_clause_print(out, &clause);
		}
		else
		{
			const Rule *rule = take_rule(&in);
			P440Writer unescaped = {room, p440_length(in), 0};
			P440Span operand = p440_unescape(&unescaped, take_operand(&in));

			if (rule == NULL ||
				(*rule->written == '\0' && !(is_first && p440_is_empty(in))) ||
				!repair_clause(rule, operand, out))
				return false;
		}
		p440_take(&in, is_between_clauses);
	}
	return true;
}

bool
p440_specifier_suggest(P440Span text, P440Specifier *result)
{
	P440Error error;
	P440Writer unpasted = {NULL, p440_length(text), 0};
	P440Writer out = {NULL, P440_MAX_SPECIFIER, 0};
	bool ok;

	if (p440_specifier_parse(text, result, &error))
		return true;
	if (error.kind != P440_SYNTAX)
		return false;

	unpasted.data = p440_alloc(2 * unpasted.room + out.room);
	out.data = unpasted.data + unpasted.room;
	ok = rewrite(p440_unpaste(&unpasted, text), out.data + out.room, &out) &&
		 !p440_overflowed(&out) &&
		 p440_specifier_parse(p440_written(&out), result, &error);
	p440_free(unpasted.data);
	return ok;
}
