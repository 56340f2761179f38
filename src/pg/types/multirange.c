/*
 * multirange.c
 *	  Multiranges from an advisory's text and from specifiers, and as vers.
 */
#include "postgres.h"

#include "utils/lsyscache.h"
#include "utils/multirangetypes.h"

#include "core/advisory/range_text.h"
#include "core/advisory/vers.h"
#include "multirange.h"
#include "order.h"
#include "pg/base/errors.h"
#include "pg/base/specifier_datum.h"

/* A version as a varlena. */
typedef struct BoundRoom
{
	int32 header;
	uint8 bytes[P440_KEY_ROOM];
} BoundRoom;

static RangeBound
bound_of(P440Edge edge, bool is_lower, BoundRoom *room)
{
	if (edge.version == NULL)
		return (RangeBound){.infinite = true, .lower = is_lower};
	SET_VARSIZE(room, VARHDRSZ + edge.version->length);
	memcpy(room->bytes, edge.version->bytes, edge.version->length);
	return (RangeBound){.val = PointerGetDatum(room),
						.inclusive = (edge.side == P440_BEFORE) == is_lower,
						.lower = is_lower};
}

/* In the arena, where palloc() would take up to twice the room. */
static RangeType *
range_of(P440Arena *arena, TypeCacheEntry *type, const P440Range *range)
{
	BoundRoom rooms[2];
	RangeBound lower = bound_of(range->low, true, &rooms[0]);
	RangeBound upper = bound_of(range->high, false, &rooms[1]);
	RangeType *made = make_range_or_fail(type, &lower, &upper);
	RangeType *kept = p440_arena_take(arena, VARSIZE(made));

	memcpy(kept, made, VARSIZE(made));
	pfree(made);
	return kept;
}

static Datum
compare_or_cancel(PG_FUNCTION_ARGS)
{
	CHECK_FOR_INTERRUPTS();
	PG_RETURN_INT32(compare_versions(PG_GETARG_DATUM(0), PG_GETARG_DATUM(1)));
}

/* The server sorts and joins the ranges again, with no look for a cancel. */
static MultirangeType *
multirange_of(const TypeCacheEntry *type, RangeType **ranges, size_t count)
{
	TypeCacheEntry cancellable = *type->rngtype;

	cancellable.rng_cmp_proc_finfo.fn_addr = compare_or_cancel;
	return make_multirange(type->type_id, &cancellable, (int32) count, ranges);
}

Datum
pep440_return_affected(FunctionCallInfo fcinfo, P440Affected *affected)
{
	TypeCacheEntry *type = multirange_get_typcache(
		fcinfo, get_func_rettype(fcinfo->flinfo->fn_oid));
	size_t count;
	const P440Range *ranges = p440_affected_finish(affected, &count);
	RangeType **made = palloc(count * sizeof(RangeType *));
	P440Arena arena = {NULL, 0, 0};

	for (size_t i = 0; i < count; i++)
	{
		CHECK_FOR_INTERRUPTS();
		made[i] = range_of(&arena, type->rngtype, &ranges[i]);
	}
	p440_affected_discard(affected);
	PG_RETURN_MULTIRANGE_P(multirange_of(type, made, count));
}

PEP440_FUNCTION(pep440_affected)
{
	P440Span text =
		pep440_limited_text(PG_GETARG_DATUM(0), P440_RANGE_TOO_LONG);
	P440Affected affected = {.finished_lists = 0};
	P440Error error;

	if (!p440_range_text_parse(&affected, text, &error))
		pep440_report(NULL, PEP440_RANGE_INPUT, text, &error);
	return pep440_return_affected(fcinfo, &affected);
}

PEP440_FUNCTION(pep440_affected_try)
{
	P440Affected affected = {.finished_lists = 0};
	P440Error ignored;
	P440Span text;

	if (!pep440_text_within(PG_GETARG_DATUM(0), P440_MAX_RANGE_TEXT, &text) ||
		!p440_range_text_parse(&affected, text, &ignored))
		PG_RETURN_NULL();
	return pep440_return_affected(fcinfo, &affected);
}

PEP440_FUNCTION(pep440_specifier_to_multirange)
{
	P440Affected affected = {.finished_lists = 0};

	p440_affected_add_specifier(&affected, datum_specifier(PG_GETARG_DATUM(0)));
	return pep440_return_affected(fcinfo, &affected);
}

static P440Edge
edge_of(P440Affected *affected, const RangeBound *bound)
{
	P440Span bytes;
	P440Key key;

	if (bound->infinite)
		return bound->lower ? P440_OPEN_START : P440_OPEN_END;
	bytes = datum_span(bound->val);
	key.length = p440_length(bytes);
	memcpy(key.bytes, bytes.start, key.length);
	return (P440Edge){bound->inclusive == bound->lower ? P440_BEFORE
													   : P440_AFTER,
					  p440_affected_keep(affected, &key)};
}

PEP440_FUNCTION(pep440_to_vers)
{
	MultirangeType *multirange = PG_GETARG_MULTIRANGE_P(0);
	TypeCacheEntry *type =
		multirange_get_typcache(fcinfo, MultirangeTypeGetOid(multirange));
	P440Affected affected = {.finished_lists = 0};
	P440Writer out = {NULL, 0, 0};

	for (uint32 i = 0; i < multirange->rangeCount; i++)
	{
		RangeBound lower;
		RangeBound upper;

		multirange_get_bounds(type->rngtype, multirange, i, &lower, &upper);
		p440_affected_add(&affected, edge_of(&affected, &lower),
						  edge_of(&affected, &upper));
	}
	p440_vers_print(&out, &affected);
	p440_affected_discard(&affected);
	return span_datum(p440_written(&out));
}
