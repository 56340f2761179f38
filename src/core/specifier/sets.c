/*
 * sets.c
 *	  Set operations, as walks over the cuts of stored specifiers.
 */
#include "sets.h"

/* One interval of a specifier.  Past the last one, both cuts are TOP. */
typedef struct Cursor
{
	const uint8_t *low;
	const uint8_t *high;
} Cursor;

static const uint8_t *
next_or_top(const uint8_t *cut)
{
	return p440_is_top(cut) ? cut : p440_next_cut(cut);
}

static Cursor
interval_at(const uint8_t *low)
{
	return (Cursor){low, next_or_top(low)};
}

static Cursor
first_interval(P440Specifier specifier)
{
	return interval_at(p440_first_cut(specifier));
}

static Cursor
next_interval(Cursor cursor)
{
	return interval_at(next_or_top(cursor.high));
}

/* Move on to the first interval that ends above "cut". */
static Cursor
seek(Cursor cursor, const uint8_t *cut)
{
	while (!p440_is_top(cursor.low) && p440_key_compare(cursor.high, cut) <= 0)
		cursor = next_interval(cursor);
	return cursor;
}

static bool
is_arbitrary(P440Specifier specifier)
{
	return p440_specifier_has(specifier, P440_FLAG_ARBITRARY);
}

/* Whether "other" admits the one value that a specifier with === does. */
static bool
only_value_matches(P440Specifier arbitrary, P440Specifier other)
{
	Cursor only = first_interval(arbitrary);

	return p440_is_satisfiable(arbitrary) &&
		   p440_matches(only.low, (size_t) (only.high - only.low), other);
}

static bool
clause_admits(const P440Clause *clause, const uint8_t *key)
{
	P440Interval interval;

	p440_clause_interval(clause, &interval);
	return p440_interval_contains(&interval, key) !=
		   (clause->op == P440_NOT_EQUAL);
}

P440Truth
p440_clause_admits_text(const P440Clause *clause, P440Span text)
{
	P440Key key;
	P440Error error;

	if (clause->op == P440_ARBITRARY)
		return p440_truth(p440_clause_is_spelled(clause, text));
	if (p440_version_parse(text, &key, &error))
		return p440_truth(clause_admits(clause, key.bytes));
	return error.kind == P440_SYNTAX ? P440_FALSE : P440_UNKNOWN;
}

bool
p440_text_matches(P440Span text, P440Specifier specifier)
{
	P440Key key;
	P440Error ignored;
	bool is_version = p440_version_parse(text, &key, &ignored);
	P440Span clauses;
	P440Clause clause;

	if (is_version && !is_arbitrary(specifier))
		return p440_matches(key.bytes, key.length, specifier);

	clauses = p440_specifier_text(specifier);
	while (p440_clause_next(&clauses, &clause))
		if (clause.op == P440_ARBITRARY
				? !p440_clause_is_spelled(&clause, text)
				: !is_version || !clause_admits(&clause, key.bytes))
			return false;
	return true;
}

/* Two versions that meet each other's clause are equal, so the first serves. */
bool
p440_pin(P440Specifier specifier, P440Key *pin)
{
	P440Span clauses = p440_specifier_text(specifier);
	P440Clause clause;

	while (p440_clause_next(&clauses, &clause))
	{
		if (p440_clause_is_exact(&clause) && clause.version.length > 0 &&
			p440_matches(clause.version.bytes, clause.version.length,
						 specifier))
		{
			*pin = clause.version;
			return true;
		}
	}
	return false;
}

P440Hull
p440_hull(P440Specifier specifier)
{
	Cursor cursor = first_interval(specifier);
	P440Hull hull = {cursor.low, p440_bottom, false};

	for (; !p440_is_top(cursor.low); cursor = next_interval(cursor))
	{
		hull.high = cursor.high;
		hull.is_exact = cursor.low == hull.low && !is_arbitrary(specifier);
	}
	return hull;
}

bool
p440_overlaps_interval(P440Specifier specifier, const uint8_t *low,
					   const uint8_t *high)
{
	return p440_key_compare(seek(first_interval(specifier), low).low, high) < 0;
}

double
p440_coverage(P440Specifier specifier, const uint8_t *low, const uint8_t *high)
{
	double whole = p440_key_distance(high, low);
	double covered = 0;

	if (whole <= 0)
		return -1;
	for (Cursor x = seek(first_interval(specifier), low);
		 p440_key_compare(x.low, high) < 0; x = next_interval(x))
		covered += p440_key_distance(
			p440_key_compare(x.high, high) < 0 ? x.high : high,
			p440_key_compare(x.low, low) > 0 ? x.low : low);
	return covered <= 0 ? 0 : covered < whole ? covered / whole : 1;
}

bool
p440_overlaps(P440Specifier a, P440Specifier b)
{
	Cursor y = first_interval(b);

	if (is_arbitrary(a))
		return only_value_matches(a, b);
	if (is_arbitrary(b))
		return only_value_matches(b, a);

	for (Cursor x = first_interval(a); !p440_is_top(x.low);
		 x = next_interval(x))
	{
		y = seek(y, x.low);
		if (p440_key_compare(y.low, x.high) < 0)
			return true;
	}
	return false;
}

bool
p440_is_subset(P440Specifier a, P440Specifier b)
{
	Cursor y = first_interval(b);

	if (!p440_is_satisfiable(a))
		return true;
	if (is_arbitrary(a))
		return only_value_matches(a, b);
	/* Even "==1+a" admits more than one spelling: 1+a, 1.0+a and so on. */
	if (is_arbitrary(b))
		return false;

	for (Cursor x = first_interval(a); !p440_is_top(x.low);
		 x = next_interval(x))
	{
		y = seek(y, x.low);
		if (p440_key_compare(y.low, x.low) > 0 ||
			p440_key_compare(y.high, x.high) < 0)
			return false;
	}
	return true;
}
