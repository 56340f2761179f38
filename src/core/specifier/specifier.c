/*
 * specifier.c
 *	  Building the stored form of a specifier from its clauses.
 */
#include "specifier.h"

#include <stdlib.h>

#include "core/base/host.h"

/* What is kept of a clause while its specifier is being built. */
typedef struct Entry
{
	size_t position;
	P440Operator op;
	P440Span text;
	P440Span identity;
	const uint8_t *low; /* each cut is followed by a byte that is not END */
	const uint8_t *high;
} Entry;

typedef struct Builder
{
	Entry *entries;
	size_t count;
	P440Writer pool; /* what the entries point into */
	uint8_t flags;
} Builder;

/*
 * A clause takes its normal form and three keys from the pool, and a key takes
 * at most three bytes for two characters.  The second term covers tags, marks
 * and what the normal form adds.
 */
#define POOL_PER_BYTE 6
#define POOL_PER_CLAUSE 64

static Builder
builder_create(size_t length, size_t clauses)
{
	size_t room = POOL_PER_BYTE * length + POOL_PER_CLAUSE * clauses;
	Entry *entries = p440_alloc(clauses * sizeof(Entry) + room);

	return (Builder){entries, 0, {(char *) (entries + clauses), room, 0}, 0};
}

static void
put_bytes(P440Writer *out, const uint8_t *bytes, size_t length)
{
	p440_put_span(out, p440_span((const char *) bytes, length));
}

static const char *
next_byte(const P440Writer *out)
{
	return p440_written(out).end;
}

void
p440_put_identity(P440Writer *out, const P440Clause *clause)
{
	const P440Key *version = &clause->version;

	p440_put(out, clause->wildcard ? p440_lower((char) clause->op)
								   : (char) clause->op);
	if (clause->op == P440_ARBITRARY)
		p440_put_span(out, clause->operand);
	else if (clause->op == P440_COMPATIBLE || clause->wildcard)
		put_bytes(out, version->bytes, version->length);
	else
		put_bytes(out, version->bytes, p440_key_body_length(version->bytes));
	p440_put(out, P440_IDENTITY_SEPARATOR);
}

static void
add_clause(Builder *builder, const P440Clause *clause)
{
	Entry *entry = &builder->entries[builder->count];
	P440Writer *pool = &builder->pool;
	P440Interval interval;

	*entry = (Entry){.position = builder->count++, .op = clause->op};
	p440_clause_interval(clause, &interval);
	entry->low = (const uint8_t *) next_byte(pool);
	put_bytes(pool, interval.low.bytes, interval.low.length);
	entry->high = (const uint8_t *) next_byte(pool);
	put_bytes(pool, interval.high.bytes, interval.high.length);

	entry->identity.start = next_byte(pool);
	p440_put_identity(pool, clause);
	entry->identity.end = entry->text.start = next_byte(pool);
	p440_clause_print(pool, clause);
	entry->text.end = next_byte(pool);

	if (p440_clause_allows_prereleases(clause))
		builder->flags |= P440_FLAG_PRERELEASES;
	if (clause->op == P440_ARBITRARY)
		builder->flags |= P440_FLAG_ARBITRARY;
}

static bool
add_clauses(Builder *builder, P440Span in, P440Error *error)
{
	P440Clause clause;

	while (p440_clause_is_next(&in))
	{
		bool spaced;

		p440_check_cancel();
		if (!p440_clause_scan(&in, &clause, error))
			return false;
		spaced = !p440_is_empty(p440_take(&in, p440_is_space));
		if (p440_is_one_of(p440_peek(&in, 0), "<>=!~"))
			return p440_unexpected(error, in.start,
								   "Clauses are separated by commas.");
		if (!p440_is_empty(in) && *in.start != ',')
			return spaced || clause.op == P440_ARBITRARY
					   ? p440_unexpected(error, in.start, NULL)
					   : p440_version_refuse_rest(in, error);
		add_clause(builder, &clause);
	}
	return true;
}

/* The separator is in no operand, so no identity is a prefix of another. */
static int
compare_identities(P440Span a, P440Span b)
{
	return memcmp(a.start, b.start,
				  p440_length(a) < p440_length(b) ? p440_length(a)
												  : p440_length(b));
}

static int
by_position(const void *a, const void *b)
{
	return (int) ((const Entry *) a)->position -
		   (int) ((const Entry *) b)->position;
}

static int
by_identity(const void *a, const void *b)
{
	int order = compare_identities(((const Entry *) a)->identity,
								   ((const Entry *) b)->identity);

	return order != 0 ? order : by_position(a, b);
}

static int
by_low_cut(const void *a, const void *b)
{
	return p440_key_compare(((const Entry *) a)->low, ((const Entry *) b)->low);
}

static void
sort_entries(Builder *builder, int (*compare)(const void *, const void *))
{
	if (builder->count > 1)
		qsort(builder->entries, builder->count, sizeof(Entry), compare);
}

static void
put_cut(P440Writer *out, const uint8_t *cut)
{
	put_bytes(out, cut, p440_key_body_length(cut));
	p440_put(out, P440_TAG_END);
}

/* The low cut of a === clause, with its count of zeros. */
static P440Span
spelled_cut(const Entry *entry)
{
	return (P440Span){(const char *) entry->low, (const char *) entry->high};
}

static void
put_interval(P440Writer *out, const uint8_t *low, const uint8_t *high,
			 const Entry *arbitrary)
{
	if (p440_key_compare(low, high) >= 0)
		return;
	if (arbitrary != NULL)
		p440_put_span(out, spelled_cut(arbitrary));
	else
		put_cut(out, low);
	if (!p440_is_top(high))
		put_cut(out, high);
}

/* Intersect the intervals, then walk up through the holes that != makes. */
static void
put_intervals(P440Writer *out, Builder *builder)
{
	const Entry *end = builder->entries + builder->count;
	const Entry *arbitrary = NULL;
	const uint8_t *low = p440_bottom;
	const uint8_t *high = p440_top;

	sort_entries(builder, by_low_cut);
	for (const Entry *entry = builder->entries; entry < end; entry++)
	{
		if (entry->op == P440_NOT_EQUAL)
			continue;
		if (entry->op == P440_ARBITRARY)
		{
			if (arbitrary != NULL &&
				!p440_same_text(spelled_cut(entry), spelled_cut(arbitrary)))
				return;
			arbitrary = entry;
		}
		low = entry->low;
		if (p440_key_compare(entry->high, high) < 0)
			high = entry->high;
	}

	for (const Entry *hole = builder->entries; hole < end; hole++)
	{
		if (hole->op != P440_NOT_EQUAL ||
			p440_key_compare(hole->low, high) >= 0)
			continue;
		put_interval(out, low, hole->low, arbitrary);
		if (p440_key_compare(hole->high, low) > 0)
			low = hole->high;
	}
	put_interval(out, low, high, arbitrary);
}

static void
put_identities(P440Writer *out, Builder *builder)
{
	sort_entries(builder, by_identity);
	for (size_t i = 0; i < builder->count; i++)
	{
		Entry *entry = &builder->entries[i];

		if (i == 0 || !p440_same_text(entry[-1].identity, entry->identity))
			p440_put_span(out, entry->identity);
	}
	p440_put(out, '\0');
}

static void
put_text(P440Writer *out, Builder *builder)
{
	sort_entries(builder, by_position);
	for (size_t i = 0; i < builder->count; i++)
	{
		if (i > 0)
			p440_put(out, ',');
		p440_put_span(out, builder->entries[i].text);
	}
}

static bool
finish(Builder *builder, P440Specifier *result, P440Error *error)
{
	/* No byte of the pool is written twice.  The rest is commas and framing. */
	size_t room = builder->pool.length + builder->count + sizeof(p440_bottom) +
				  sizeof(p440_top) + 2;
	P440Writer out = {p440_alloc(room), room, 0};
	size_t text_start;

	p440_put(&out, builder->flags);
	put_intervals(&out, builder);
	put_cut(&out, p440_top);
	put_identities(&out, builder);
	text_start = out.length;
	put_text(&out, builder);

	if (out.length - text_start > P440_MAX_SPECIFIER)
	{
		p440_free(out.data);
		return p440_too_long(error, P440_SPECIFIER_TOO_LONG);
	}
	*result = (P440Specifier){(const uint8_t *) out.data, out.length};
	return true;
}

bool
p440_specifier_parse(P440Span text, P440Specifier *result, P440Error *error)
{
	Builder builder;
	bool ok;

	if (p440_length(text) > P440_MAX_SPECIFIER)
		return p440_too_long(error, P440_SPECIFIER_TOO_LONG);

	builder = builder_create(p440_length(text), p440_count(text, ',') + 1);
	ok = add_clauses(&builder, text, error) && finish(&builder, result, error);
	p440_free(builder.entries);
	return ok;
}

const char *
p440_specifier_identity(P440Specifier specifier)
{
	const char *top = memchr(specifier.bytes, P440_TAG_TOP, specifier.length);

	return top + sizeof(p440_top);
}

P440Span
p440_specifier_text(P440Specifier specifier)
{
	const char *identity = p440_specifier_identity(specifier);

	return (P440Span){identity + strlen(identity) + 1,
					  (const char *) specifier.bytes + specifier.length};
}
