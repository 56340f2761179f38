/*
 * simplify.c
 *	  Dropping implied clauses, in time n log n.
 *
 * The cuts of all the clauses divide the order into cells, and a clause
 * "covers" the cells that it excludes.  One more cell stands for opting in to
 * pre-releases.  A clause is implied if others cover all of its cells.
 *
 * The clauses are tried one by one.  Each stays if it has a cell that neither a
 * later clause covers nor an earlier one that stayed.  A pass from the last
 * clause back finds the first kind of cell, and a pass forward the second.
 */
#include "simplify.h"

#include <stdlib.h>

#include "core/base/buffer.h"
#include "core/base/host.h"

/* Where clauses imply one another, those of an earlier kind go first. */
typedef enum Kind
{
	HOLE,
	BOUND,
	SERIES,
	EXACT
} Kind;

typedef struct Entry
{
	P440Span text;
	Kind kind;
	bool opts_in;
	bool stays;
	size_t low; /* its interval, as the numbers of cells */
	size_t high;
	size_t own_start; /* where "own" lists the cells that no later one covers */
	size_t own_end;
} Entry;

typedef struct Cut
{
	P440Span bytes; /* first, for p440_span_order() */
	size_t *cell;   /* to be set to the number of the cell that starts here */
} Cut;

/* Cell "top" is that of opting in, and the one after it is never covered. */
typedef struct Cells
{
	size_t top;
	size_t *next; /* itself if a cell is not covered, else one further on */
	size_t *own;  /* the cells in the order in which they were covered */
	size_t covered;
} Cells;

static Kind
kind_of(const P440Clause *clause)
{
	if (clause->op == P440_NOT_EQUAL)
		return HOLE;
	if (p440_clause_is_exact(clause))
		return EXACT;
	return clause->wildcard || clause->op == P440_COMPATIBLE ? SERIES : BOUND;
}

/* The pool may move, so a cut is kept there after its length. */
static void
keep_cut(P440Writer *pool, const uint8_t *bytes, size_t length)
{
	P440_PUSH(pool, length);
	p440_append(pool, p440_span((const char *) bytes, length));
}

static Cut
next_cut(P440Span *pool, size_t *cell)
{
	size_t length;

	memcpy(&length, pool->start, sizeof(length));
	pool->start += sizeof(length) + length;
	return (Cut){{pool->start - length, pool->start}, cell};
}

static size_t
read_entries(P440Span text, Entry *entries, P440Writer *pool)
{
	Entry *entry = entries;
	P440Clause clause;
	P440Interval interval;

	for (const char *start = text.start; p440_clause_next(&text, &clause);
		 p440_accept(&text, ','), start = text.start)
	{
		*entry++ = (Entry){.text = {start, text.start},
						   .kind = kind_of(&clause),
						   .opts_in = p440_clause_allows_prereleases(&clause)};
		p440_clause_interval(&clause, &interval);

		/*
		 * === admits one spelling.  Cuts are sorted as bytes here, with their
		 * count of zeros, so that a NUL after it is below any other spelling.
		 */
		if (clause.op == P440_ARBITRARY && !p440_is_top(interval.low.bytes))
		{
			interval.high = interval.low;
			interval.high.bytes[interval.high.length++] = 0;
		}
		keep_cut(pool, interval.low.bytes, interval.low.length);
		keep_cut(pool, interval.high.bytes, interval.high.length);
	}
	return (size_t) (entry - entries);
}

/* Set each entry's interval, and return the number of cells below TOP. */
static size_t
number_cells(Entry *entries, size_t count, P440Span pool)
{
	size_t total = 2 * count + 2;
	Cut *cuts = p440_alloc(total * sizeof(Cut));
	size_t cell = 0;
	size_t ignored;

	for (size_t i = 0; i < count; i++)
	{
		cuts[2 * i] = next_cut(&pool, &entries[i].low);
		cuts[2 * i + 1] = next_cut(&pool, &entries[i].high);
	}
	cuts[total - 2] = next_cut(&pool, &ignored);
	cuts[total - 1] = next_cut(&pool, &ignored);

	qsort(cuts, total, sizeof(Cut), p440_span_order);
	for (size_t i = 0; i < total; i++)
	{
		cell += i > 0 && !p440_same_text(cuts[i - 1].bytes, cuts[i].bytes);
		*cuts[i].cell = cell;
	}
	p440_free(cuts);
	return cell;
}

static void
uncover(Cells *cells)
{
	for (size_t cell = 0; cell <= cells->top + 1; cell++)
		cells->next[cell] = cell;
}

/* Halving the path keeps the average search logarithmic. */
static size_t
next_uncovered(Cells *cells, size_t cell)
{
	size_t *next = cells->next;

	for (; next[cell] != cell; cell = next[cell])
		next[cell] = next[next[cell]];
	return cell;
}

static void
cover_range(Cells *cells, size_t cell, size_t end)
{
	while ((cell = next_uncovered(cells, cell)) < end)
	{
		cells->next[cell] = cell + 1;
		cells->own[cells->covered++] = cell;
	}
}

static void
cover(Cells *cells, const Entry *entry)
{
	if (entry->kind == HOLE)
		cover_range(cells, entry->low, entry->high);
	else
	{
		cover_range(cells, 0, entry->low);
		cover_range(cells, entry->high, cells->top);
	}
	cover_range(cells, cells->top, cells->top + entry->opts_in);
}

/* Within a kind the last clause is tried first, so of twins the first stays. */
static void
choose(Entry *entries, size_t count, size_t top)
{
	/* "own" has room for both passes. */
	size_t *memory = p440_alloc(3 * (top + 2) * sizeof(size_t));
	Cells cells = {top, memory, memory + top + 2, 0};

	uncover(&cells);
	for (int kind = EXACT; kind >= HOLE; kind--)
		for (Entry *entry = entries; entry < entries + count; entry++)
		{
			if (entry->kind != (Kind) kind)
				continue;
			entry->own_start = cells.covered;
			cover(&cells, entry);
			entry->own_end = cells.covered;
		}

	uncover(&cells);
	for (int kind = HOLE; kind <= EXACT; kind++)
		for (Entry *entry = entries + count; entry > entries;)
		{
			if ((--entry)->kind != (Kind) kind)
				continue;
			for (size_t i = entry->own_start; i < entry->own_end; i++)
				entry->stays |= cells.next[cells.own[i]] == cells.own[i];
			if (entry->stays)
				cover(&cells, entry);
		}
	p440_free(memory);
}

P440Specifier
p440_specifier_simplify(P440Specifier specifier)
{
	P440Span text = p440_specifier_text(specifier);
	Entry *entries = p440_alloc((p440_count(text, ',') + 1) * sizeof(Entry));
	P440Writer buffer = {NULL, 0, 0};
	size_t count = read_entries(text, entries, &buffer);
	P440Specifier result = {NULL, 0};
	P440Error ignored;

	keep_cut(&buffer, p440_bottom, sizeof(p440_bottom));
	keep_cut(&buffer, p440_top, sizeof(p440_top));
	choose(entries, count, number_cells(entries, count, p440_written(&buffer)));

	buffer.length = 0;
	for (size_t i = 0; i < count; i++)
	{
		if (!entries[i].stays)
			continue;
		if (buffer.length > 0)
			p440_append(&buffer, p440_cstring(","));
		p440_append(&buffer, entries[i].text);
	}
	p440_specifier_parse(p440_written(&buffer), &result, &ignored);
	p440_discard(&buffer);
	p440_free(entries);
	return result;
}
