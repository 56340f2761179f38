/*
 * trials.c
 *	  The values to try in each domain.  They come from the texts of the
 *	  questions; what an operator means is left to comparison.c and interval.c.
 */
#include "trials.h"

#include "core/base/buffer.h"
#include "core/specifier/interval.h"

/* What an answer costs beyond the bytes that it reads. */
#define STEPS_TO_ANSWER 16

/* Whether the value is looked for in the text, or the text in the value. */
static bool
asks_for_part(const P440Question *question)
{
	return p440_asks_membership(question) && !question->is_reversed;
}

static bool
asks_for_whole(const P440Question *question)
{
	return p440_asks_membership(question) && question->is_reversed;
}

P440Domain
p440_question_domain(P440Evaluation *evaluation, const P440Question *question)
{
	P440Clause clause;
	P440Truth is_clause;

	/* try_wholes() needs one character that no text has. */
	if (p440_contains(question->text, '\0'))
		return P440_NO_DOMAIN;
	if (p440_holds_set(question->variable))
		return P440_MEMBERSHIP;
	if (question->variable == P440_PYTHON_VERSION ||
		question->variable == P440_PYTHON_FULL_VERSION)
		return asks_for_whole(question) ? P440_TEXTS : P440_PYTHONS;
	if (!p440_holds_version(question->variable) ||
		p440_asks_membership(question))
		return P440_TEXTS;

	/* On the right a value can be "5.*", or "=5", which changes the operator.
	 */
	if (question->is_reversed)
		return P440_NO_DOMAIN;
	is_clause =
		p440_clause_of(evaluation, question->op, question->text, &clause);
	if (is_clause == P440_FALSE)
		return P440_TEXTS;
	return is_clause == P440_TRUE && clause.op != P440_ARBITRARY
			   ? P440_VERSIONS
			   : P440_NO_DOMAIN;
}

bool
p440_decided_together(P440Domain domain, const P440Question *a,
					  const P440Question *b)
{
	return domain == P440_PYTHONS ||
		   (a->variable == b->variable &&
			(domain != P440_MEMBERSHIP || p440_same_text(a->text, b->text)));
}

/* The first two numbers of a Python's three. */
static P440Span
series_of(P440Span python)
{
	P440Span rest = python;

	p440_take_until(&rest, '.');
	return (P440Span){python.start, p440_take_until(&rest, '.').end};
}

/* The python_version that the environment holds Pythons to, or nothing. */
static P440Span
given_series(const P440Trials *trials)
{
	const P440Value *value =
		&trials->evaluation->environment->values[P440_PYTHON_VERSION];
	P440Span text =
		value->is_known ? p440_written(&value->text) : p440_cstring("");

	if (p440_length(text) > P440_MAX_VERSION || p440_count(text, '.') != 1 ||
		!p440_is_plain_release(text))
		text.end = text.start;
	return text;
}

/*
 * Pythons.  Those that a question admits are runs in version order, and every
 * run has a least member.  So it is enough to try the least Python of all, and
 * each at which an answer can change.  Whatever the operator and the side, for
 * 3.8.1rc2 those are the places below.  Only the first four matter to
 * python_version.
 */
typedef struct Place
{
	uint8_t
		numbers;  /* how many it keeps, where a pre-release's is the fourth */
	bool is_next; /* the last of them is one more */
	bool is_final;
} Place;

static const Place places[] = {
	{2, false, false}, /* 3.8.0a0 */
	{2, true, false},  /* 3.9.0a0 */
	{1, true, false},  /* 4.0.0a0 */
	{1, false, false}, /* 3.0.0a0 */
	{3, false, true},  /* 3.8.1 */
	{3, true, false},  /* 3.8.2a0 */
	{3, false, false}, /* 3.8.1a0 */
	{4, false, false}, /* 3.8.1rc2 */
	{4, true, false},  /* 3.8.1rc3 */
};

#define PLACES_OF_A_SERIES 4
#define PYTHON_ROOM (P440_MAX_VERSION + sizeof("0.0.0a0"))

static void
put_number(P440Writer *out, const uint8_t *code, size_t position, Place place)
{
	uint8_t next[P440_KEY_ROOM];

	if (position > place.numbers)
		p440_put(out, '0');
	else if (position == place.numbers && place.is_next)
	{
		p440_number_increment(next, code);
		p440_number_print(out, next);
	}
	else
		p440_number_print(out, code);
}

static void
put_python(P440Writer *out, const P440Parts *version, Place place)
{
	for (size_t i = 0; i < 3; i++)
	{
		if (i > 0)
			p440_put(out, '.');
		put_number(out, p440_release_number(version, i), i + 1, place);
	}
	if (place.numbers == 4)
	{
		p440_put_string(out, p440_phase_name(*version->pre));
		put_number(out, version->pre + 1, 4, place);
	}
	else if (!place.is_final)
		p440_put_string(out, "a0");
}

static bool
is_before_version(char c)
{
	return c == '=' || p440_is_space(c);
}

static bool
try_pythons_near(const P440Trials *trials, P440Variable variable, P440Span text)
{
	size_t count = variable == P440_PYTHON_VERSION ? PLACES_OF_A_SERIES
												   : P440_LENGTHOF(places);
	P440Span series = given_series(trials);
	P440Key key;
	P440Parts version;
	P440Error ignored;

	if (!p440_spend(trials->formula, count * p440_length(text)))
		return true;
	p440_take(&text, is_before_version);
	if (!p440_version_scan(&text, &key, &ignored))
		return false;
	version = p440_key_split(key.bytes, key.length);
	for (size_t i = 0; i < count; i++)
	{
		char python[PYTHON_ROOM];
		P440Writer out = P440_WRITER(python);

		if (places[i].numbers == 4 && !p440_has_pre(&version))
			break;
		put_python(&out, &version, places[i]);
		if ((p440_is_empty(series) ||
			 p440_same_text(series, series_of(p440_written(&out)))) &&
			trials->attempt(trials, p440_written(&out)))
			return true;
	}
	return false;
}

/* "in" looks for text, so "2.7 3.10" has 3.1 in it too. */
static bool
try_pythons_within(const P440Trials *trials, const P440Question *question)
{
	size_t wanted = question->variable == P440_PYTHON_VERSION ? 1 : 2;

	for (P440Span rest = question->text; !p440_is_empty(rest); rest.start++)
	{
		P440Span part = p440_span(rest.start, 0);
		size_t dots = 0;

		while (
			p440_is_digit(*part.start) && part.end < rest.end &&
			(p440_is_alnum(*part.end) || (*part.end == '.' && dots++ < wanted)))
			if (p440_is_digit(*part.end++) && dots == wanted &&
				try_pythons_near(trials, question->variable, part))
				return true;
		if (!p440_spend(trials->formula, 1 + p440_length(part)))
			return true;
	}
	return false;
}

static bool
try_least_python(const P440Trials *trials)
{
	P440Span series = given_series(trials);
	char python[PYTHON_ROOM];
	P440Writer out = P440_WRITER(python);

	p440_put_span(&out, p440_is_empty(series) ? p440_cstring("0.0") : series);
	p440_put_string(&out, ".0a0");
	return trials->attempt(trials, p440_written(&out));
}

static bool
try_pythons(const P440Trials *trials)
{
	if (try_least_python(trials))
		return true;
	for (size_t i = 0; i < trials->count; i++)
	{
		const P440Question *question = trials->questions[i];

		if (asks_for_part(question)
				? try_pythons_within(trials, question)
				: try_pythons_near(trials, question->variable, question->text))
			return true;
	}
	return false;
}

/*
 * Versions.  A run of them need have no least member, so its cut stands for it.
 * Text that is no version meets no clause, and so is not worth a trial.
 */
static P440Operator
find_interval(const P440Trials *trials, const P440Question *question,
			  P440Interval *interval)
{
	P440Clause clause;

	p440_clause_of(trials->evaluation, question->op, question->text, &clause);
	p440_clause_interval(&clause, interval);
	return clause.op;
}

static bool
try_cut(const P440Trials *trials, const uint8_t *cut, size_t length)
{
	return *cut != P440_TAG_TOP &&
		   trials->attempt(trials, p440_span((const char *) cut, length));
}

static bool
try_versions(const P440Trials *trials)
{
	for (size_t i = 0; i < trials->count; i++)
	{
		P440Interval interval;

		find_interval(trials, trials->questions[i], &interval);
		if (try_cut(trials, interval.low.bytes, interval.low.length) ||
			try_cut(trials, interval.high.bytes, interval.high.length))
			return true;
	}
	return try_cut(trials, p440_bottom, sizeof(p440_bottom));
}

static bool
admits_cut(const P440Trials *trials, const P440Question *question, P440Span cut)
{
	P440Interval interval;
	bool excludes =
		find_interval(trials, question, &interval) == P440_NOT_EQUAL;

	return p440_interval_contains(&interval, (const uint8_t *) cut.start) !=
		   excludes;
}

/*
 * Texts.  A value is one of the questions' texts, or a part of one.  Or else
 * all that matters is which of the texts it contains.
 */
static bool
try_parts(const P440Trials *trials, P440Span text)
{
	for (; !p440_is_empty(text); text.start++)
		for (P440Span part = text; !p440_is_empty(part); part.end--)
			if (trials->attempt(trials, part))
				return true;
	return trials->attempt(trials, text);
}

/*
 * Each subset of the texts that are looked for, with NUL around them.  The
 * limit on work comes long before the subsets outrun their counter.
 */
static bool
try_wholes(const P440Trials *trials)
{
	P440Writer whole = {NULL, 0, 0};
	const P440Span nul = p440_span("", 1);
	bool has_ended = false;

	for (uint32_t subset = 0; !has_ended; subset++)
	{
		uint32_t bits = subset;

		whole.length = 0;
		p440_append(&whole, nul);
		for (size_t i = 0; i < trials->count && bits != 0; i++)
		{
			if (!asks_for_whole(trials->questions[i]))
				continue;
			if (bits % 2 != 0)
			{
				p440_append(&whole, trials->questions[i]->text);
				p440_append(&whole, nul);
			}
			bits /= 2;
		}
		if (bits != 0)
			break;
		has_ended = trials->attempt(trials, p440_written(&whole));
	}
	p440_discard(&whole);
	return has_ended;
}

static bool
try_texts(const P440Trials *trials)
{
	for (size_t i = 0; i < trials->count; i++)
		if (trials->attempt(trials, trials->questions[i]->text))
			return true;
	if (try_wholes(trials))
		return true;
	for (size_t i = 0; i < trials->count; i++)
		if (asks_for_part(trials->questions[i]) &&
			try_parts(trials, trials->questions[i]->text))
			return true;
	return false;
}

/* A set with the name, and an empty one. */
static bool
try_membership(const P440Trials *trials)
{
	P440Span name = trials->questions[0]->text;

	return trials->attempt(trials,
						   p440_is_empty(name) ? p440_span("", 1) : name) ||
		   trials->attempt(trials, p440_cstring(""));
}

bool
p440_trials_run(const P440Trials *trials)
{
	static bool (*const run[])(const P440Trials *) = {
		[P440_PYTHONS] = try_pythons,
		[P440_VERSIONS] = try_versions,
		[P440_TEXTS] = try_texts,
		[P440_MEMBERSHIP] = try_membership,
	};

	return run[trials->domain](trials);
}

bool
p440_trial_holds(const P440Trials *trials, const P440Question *question,
				 P440Span value)
{
	size_t a = p440_length(question->text);
	size_t b = p440_length(value);

	/* A search compares many bytes at a time, at every place. */
	size_t search = p440_asks_membership(question) ? a / 16 * (b / 16) : 0;

	if (!p440_spend(trials->formula, STEPS_TO_ANSWER + a + b + search))
		return true;
	if (trials->domain == P440_VERSIONS)
		return admits_cut(trials, question, value);
	if (trials->domain == P440_PYTHONS &&
		question->variable == P440_PYTHON_VERSION)
		value = series_of(value);
	return p440_question_answer(trials->evaluation, question, value) !=
		   P440_FALSE;
}
