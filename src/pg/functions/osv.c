/*
 * osv.c
 *	  What an OSV entry covers, as a multirange or as ranges of sort keys.
 */
#include "postgres.h"

#include "core/base/host.h"
#include "core/legacy/legacy.h"
#include "core/sort_key/sort_key.h"
#include "osv_entry.h"
#include "pg/base/json.h"
#include "pg/base/rows.h"
#include "pg/types/multirange.h"

static Datum
affected_or_null(FunctionCallInfo fcinfo, bool is_quiet)
{
	P440Osv entry = {.repairs_nothing = false};
	List *unread;

	if (!pep440_read_osv(PG_GETARG_DATUM(0), is_quiet, &entry, &unread) ||
		!entry.is_read)
		PG_RETURN_NULL();
	return pep440_return_affected(fcinfo, &entry.affected);
}

PEP440_FUNCTION(pep440_osv_affected)
{
	return affected_or_null(fcinfo, false);
}

PEP440_FUNCTION(pep440_osv_affected_try)
{
	return affected_or_null(fcinfo, true);
}

/* The least bytea above a sort key is that key and a zero byte. */
static Datum
key_after(P440Span key)
{
	bytea *after = palloc(VARHDRSZ + p440_length(key) + 1);

	SET_VARSIZE(after, VARHDRSZ + p440_length(key) + 1);
	memcpy(VARDATA(after), key.start, p440_length(key));
	VARDATA(after)[p440_length(key)] = 0;
	return PointerGetDatum(after);
}

static Datum
key_of_edge(P440Edge edge)
{
	uint8 bytes[1 + P440_KEY_ROOM];
	const uint8 *version = edge.side == P440_BELOW_ALL   ? p440_bottom
						   : edge.side == P440_ABOVE_ALL ? p440_top
														 : edge.version->bytes;
	P440Span key = p440_span((const char *) bytes,
							 p440_sort_key_of(bytes, version) - bytes);

	return edge.side == P440_AFTER ? key_after(key) : span_datum(key);
}

/* The row holds a copy of each key, so these are freed. */
static void
put_range(FunctionCallInfo fcinfo, Datum low, Datum high)
{
	pep440_put_pair(fcinfo, low, high);
	pfree(DatumGetPointer(low));
	pfree(DatumGetPointer(high));
}

/*
 * A row for each distinct key.  Text that is too long has none.  The keys take
 * up to 8 times the memory of their text.
 */
static void
put_invalid_versions(FunctionCallInfo fcinfo, List *strings)
{
	P440Span *keys = palloc(list_length(strings) * sizeof(P440Span));
	P440Arena arena = {NULL, 0, 0};
	size_t count = 0;
	ListCell *cell;

	foreach (cell, strings)
	{
		uint8 key[P440_LEGACY_ROOM];
		P440Span text = json_string(lfirst(cell));
		const uint8 *end = p440_length(text) <= P440_MAX_VERSION
							   ? p440_sort_key(key, text)
							   : NULL;
		char *kept;

		CHECK_FOR_INTERRUPTS();
		if (end == NULL)
			continue;
		kept = p440_arena_take(&arena, end - key);
		memcpy(kept, key, end - key);
		keys[count++] = p440_span(kept, end - key);
	}
	p440_sort(keys, count, sizeof(P440Span), p440_span_order);
	for (size_t i = 0; i < count; i++)
	{
		CHECK_FOR_INTERRUPTS();
		if (i == 0 || !p440_same_text(keys[i - 1], keys[i]))
			put_range(fcinfo, span_datum(keys[i]), key_after(keys[i]));
	}
}

PEP440_FUNCTION(pep440_osv_key_ranges)
{
	P440Osv entry = {.repairs_nothing = true};
	const P440Range *ranges;
	size_t count;
	List *unread;

	pep440_read_osv(PG_GETARG_DATUM(0), false, &entry, &unread);
	ranges = p440_affected_merge(&entry.affected, &count);

	pep440_start_pairs(fcinfo);
	put_invalid_versions(fcinfo, unread);
	for (size_t i = 0; i < count; i++)
		put_range(fcinfo, key_of_edge(ranges[i].low),
				  key_of_edge(ranges[i].high));
	if (entry.is_left_out || !entry.is_read)
		pep440_put_pair(fcinfo, (Datum) 0, (Datum) 0);
	return (Datum) 0;
}
