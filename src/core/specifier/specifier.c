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
	P440Operator op;
	P440Span low;
	P440Span high;
	P440Span identity;
} Entry;

typedef struct Builder
{
	Entry *entries;
	size_t count;
	P440Writer pool; /* what the entries point into */
	P440Writer text; /* the normal form */
	uint8_t flags;
} Builder;

/*
 * A clause takes three keys from the pool, and a key takes at most three bytes
 * for two characters.  The term for each clause covers tags and marks, or what
 * the normal form adds.
 */
#define POOL_PER_BYTE 5
#define POOL_PER_CLAUSE 48
#define TEXT_PER_CLAUSE 16

#define POOL_ROOM(length, clauses)                                             \
	(POOL_PER_BYTE * (size_t) (length) + POOL_PER_CLAUSE * (size_t) (clauses))
#define TEXT_ROOM(length, clauses)                                             \
	((length) + TEXT_PER_CLAUSE * (size_t) (clauses))

/* Nearly every real specifier is this short.  "<1," is the shortest clause. */
#define SHORT_TEXT 47
#define SHORT_CLAUSES ((SHORT_TEXT + 1) / 3)

typedef struct Scratch
{
	Entry entries[SHORT_CLAUSES];
	char pool[POOL_ROOM(SHORT_TEXT, SHORT_CLAUSES)];
	char text[TEXT_ROOM(SHORT_TEXT, SHORT_CLAUSES)];
} Scratch;

/* Up to this many entries, sorting by insertion beats a call of qsort(). */
#define FEW_ENTRIES 8

static Builder
builder_allocate(P440Span text)
{
	size_t clauses = p440_count(text, ',') + 1;
	size_t pool = POOL_ROOM(p440_length(text), clauses);
	size_t normal = TEXT_ROOM(p440_length(text), clauses);
	Entry *entries = p440_alloc(clauses * sizeof(Entry) + pool + normal);
	char *bytes = (char *) (entries + clauses);

	return (Builder){
		entries, 0, {bytes, pool, 0}, {bytes + pool, normal, 0}, 0};
}

static inline void
put_bytes(P440Writer *out, const uint8_t *bytes, size_t length)
{
	p440_put_span(out, p440_span((const char *) bytes, length));
}

/* What has been written since the writer had this length. */
static inline P440Span
written_since(const P440Writer *out, size_t length)
{
	return (P440Span){out->data + length, p440_written(out).end};
}

static inline P440Span
keep_cut(P440Writer *pool, const P440Key *cut)
{
	size_t start = pool->length;

	put_bytes(pool, cut->bytes, cut->length);
	return written_since(pool, start);
}

static inline const uint8_t *
key_of(P440Span cut)
{
	return (const uint8_t *) cut.start;
}

static inline bool
is_below(P440Span a, P440Span b)
{
	return p440_key_compare(key_of(a), key_of(b)) < 0;
}

static inline void
put_identity(P440Writer *out, const P440Clause *clause)
{
	const P440Key *version = &clause->version;

	p440_put(out, clause->wildcard ? p440_lower((char) clause->op)
								   : (char) clause->op);
	if (clause->op == P440_ARBITRARY)
		p440_put_span(out, clause->operand);
	else if (clause->op == P440_COMPATIBLE || clause->wildcard)
		put_bytes(out, version->bytes, version->length);
	else
		put_bytes(out, version->bytes,
				  p440_key_body_within(version->bytes, version->length));
	p440_put(out, P440_IDENTITY_SEPARATOR);
}

void
p440_put_identity(P440Writer *out, const P440Clause *clause)
{
	put_identity(out, clause);
}

static void
add_clause(Builder *builder, const P440Clause *clause)
{
	Entry *entry = &builder->entries[builder->count];
	P440Writer *pool = &builder->pool;
	P440Interval interval;
	size_t start;

	p440_clause_interval(clause, &interval);
	entry->op = clause->op;
	entry->low = keep_cut(pool, &interval.low);
	entry->high = keep_cut(pool, &interval.high);
	start = pool->length;
	put_identity(pool, clause);
	entry->identity = written_since(pool, start);

	if (builder->count++ > 0)
		p440_put(&builder->text, ',');
	p440_clause_print(&builder->text, clause);

	if (p440_clause_allows_prereleases(clause))
		builder->flags |= P440_FLAG_PRERELEASES;
	if (clause->op == P440_ARBITRARY)
		builder->flags |= P440_FLAG_ARBITRARY;
}

/* After a clause comes a comma or the end. */
static bool
end_clause(P440Span *in, const P440Clause *clause, P440Error *error)
{
	bool spaced = !p440_is_empty(p440_take(in, p440_is_space));

	if (p440_is_empty(*in) || p440_accept(in, ','))
		return true;
	if (p440_is_one_of(*in->start, "<>=!~"))
		return p440_unexpected(error, in->start,
							   "Clauses are separated by commas.");
	return spaced || clause->op == P440_ARBITRARY
			   ? p440_unexpected(error, in->start, NULL)
			   : p440_version_refuse_rest(*in, error);
}

static bool
add_clauses(Builder *builder, P440Span in, P440Error *error)
{
	P440Clause clause;

	while (p440_clause_is_next(&in))
	{
		if (builder->count >= FEW_ENTRIES)
			p440_check_cancel();
		if (!p440_clause_scan(&in, &clause, error) ||
			!end_clause(&in, &clause, error))
			return false;
		add_clause(builder, &clause);
	}
	return builder->text.length <= P440_MAX_SPECIFIER ||
		   p440_too_long(error, P440_SPECIFIER_TOO_LONG);
}

/* The separator is in no operand, so no identity is a prefix of another. */
static int
by_identity(const void *a, const void *b)
{
	const uint8_t *x = key_of(((const Entry *) a)->identity);
	const uint8_t *y = key_of(((const Entry *) b)->identity);

	for (; *x == *y && *x != P440_IDENTITY_SEPARATOR; x++)
		y++;
	return *x - *y;
}

static int
by_low_cut(const void *a, const void *b)
{
	return p440_key_compare(key_of(((const Entry *) a)->low),
							key_of(((const Entry *) b)->low));
}

static inline void
sort_entries(Builder *builder, int (*compare)(const void *, const void *))
{
	Entry *entries = builder->entries;

	if (builder->count > FEW_ENTRIES)
	{
		qsort(entries, builder->count, sizeof(Entry), compare);
		return;
	}
	for (size_t i = 1; i < builder->count; i++)
		for (size_t j = i; j > 0 && compare(&entries[j - 1], &entries[j]) > 0;
			 j--)
		{
			Entry moved = entries[j];

			entries[j] = entries[j - 1];
			entries[j - 1] = moved;
		}
}

/* "spelled" is the low cut of any === clause, with its count of zeros. */
static inline void
put_interval(P440Writer *out, P440Span low, P440Span high, P440Span spelled)
{
	if (!is_below(low, high))
		return;
	p440_put_span(out, p440_is_empty(spelled) ? low : spelled);
	if (!p440_is_top(key_of(high)))
		p440_put_span(out, high);
}

/* Intersect the intervals, then walk up through the holes that != makes. */
static inline void
put_intervals(P440Writer *out, Builder *builder)
{
	const Entry *end = builder->entries + builder->count;
	P440Span spelled = p440_cstring("");
	P440Span low = p440_span((const char *) p440_bottom, sizeof(p440_bottom));
	P440Span high = p440_span((const char *) p440_top, sizeof(p440_top));
	bool has_holes = false;

	for (const Entry *entry = builder->entries; entry < end; entry++)
	{
		if (entry->op == P440_NOT_EQUAL)
		{
			has_holes = true;
			continue;
		}
		if (entry->op == P440_ARBITRARY)
		{
			if (!p440_is_empty(spelled) && !p440_same_text(entry->low, spelled))
				return;
			spelled = entry->low;
		}
		if (is_below(low, entry->low))
			low = entry->low;
		if (is_below(entry->high, high))
			high = entry->high;
	}

	if (has_holes)
	{
		sort_entries(builder, by_low_cut);
		for (const Entry *hole = builder->entries; hole < end; hole++)
		{
			if (hole->op != P440_NOT_EQUAL || !is_below(hole->low, high))
				continue;
			put_interval(out, low, hole->low, spelled);
			if (is_below(low, hole->high))
				low = hole->high;
		}
	}
	put_interval(out, low, high, spelled);
}

static inline void
put_identities(P440Writer *out, Builder *builder)
{
	sort_entries(builder, by_identity);
	for (size_t i = 0; i < builder->count; i++)
	{
		const Entry *entry = &builder->entries[i];

		if (i == 0 || by_identity(entry - 1, entry) != 0)
			p440_put_span(out, entry->identity);
	}
	p440_put(out, '\0');
}

static inline P440Specifier
finish(Builder *builder, size_t headroom)
{
	/* No byte of the pool is written twice.  The rest is framing. */
	size_t room = builder->pool.length + builder->text.length +
				  sizeof(p440_bottom) + sizeof(p440_top) + 2;
	P440Writer out = {(char *) p440_alloc(headroom + room) + headroom, room, 0};

	p440_put(&out, builder->flags);
	put_intervals(&out, builder);
	p440_put(&out, P440_TAG_TOP);
	p440_put(&out, P440_TAG_END);
	put_identities(&out, builder);
	p440_put_span(&out, p440_written(&builder->text));
	return (P440Specifier){(const uint8_t *) out.data, out.length};
}

bool
p440_specifier_build(P440Span text, size_t headroom, P440Specifier *result,
					 P440Error *error)
{
	Scratch scratch;
	Builder builder = {scratch.entries, 0, P440_WRITER(scratch.pool),
					   P440_WRITER(scratch.text), 0};
	bool ok;

	if (p440_length(text) > P440_MAX_SPECIFIER)
		return p440_too_long(error, P440_SPECIFIER_TOO_LONG);

	if (p440_length(text) > SHORT_TEXT)
		builder = builder_allocate(text);
	ok = add_clauses(&builder, text, error);
	if (ok)
		*result = finish(&builder, headroom);
	if (builder.entries != scratch.entries)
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
