/*
 * tag_rank.c
 *	  The place of a wheel's best tag, from a hash table of the supported ones.
 */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "common/hashfn.h"
#include "miscadmin.h"
#include "nodes/primnodes.h"
#include "optimizer/optimizer.h"
#include "utils/array.h"

#include "recent.h"

typedef struct Slot
{
	int32 place;   /* from 1, or 0 in an empty slot */
	uint32 offset; /* of the tag in the array */
} Slot;

typedef struct Ranking
{
	char *array;
	uint32 size; /* more than twice the number of tags */
	Slot *slots;
} Ranking;

typedef struct CallSite
{
	bool has_one_list;
	const Ranking *last;
	Pep440Recent recent;
} CallSite;

/* The slot that has a tag, or else the empty one where it would go. */
static Slot *
find_slot(const Ranking *ranking, P440Span tag)
{
	uint32 hash =
		hash_bytes((const unsigned char *) tag.start, (int) p440_length(tag));

	for (uint32 at = hash % ranking->size;; at = (at + 1) % ranking->size)
	{
		Slot *slot = &ranking->slots[at];

		CHECK_FOR_INTERRUPTS();
		if (slot->place == 0 ||
			p440_same_text(tag, datum_span(PointerGetDatum(ranking->array +
														   slot->offset))))
			return slot;
	}
}

static ArrayIterator
each_text(ArrayType *array)
{
	ArrayMetaState type = {.element_type = TEXTOID,
						   .typlen = -1,
						   .typbyval = false,
						   .typalign = TYPALIGN_INT};

	return array_create_iterator(array, 0, &type);
}

static void *
read_supported(Datum argument)
{
	ArrayType *array = DatumGetArrayTypeP(argument);
	ArrayIterator each = each_text(array);
	Ranking *ranking = palloc(sizeof(Ranking));
	size_t count = ArrayGetNItems(ARR_NDIM(array), ARR_DIMS(array));
	Datum tag;
	bool is_null;

	/* A NULL has a place, but takes no room in the array or in the table. */
	ranking->array = (char *) array;
	ranking->size = 2 * Min(count, ARR_SIZE(array) / VARHDRSZ) + 1;
	ranking->slots = palloc_extended(ranking->size * sizeof(Slot),
									 MCXT_ALLOC_HUGE | MCXT_ALLOC_ZERO);
	for (int32 place = 1; array_iterate(each, &tag, &is_null); place++)
	{
		Slot *slot = is_null ? NULL : find_slot(ranking, datum_span(tag));

		CHECK_FOR_INTERRUPTS();
		if (slot != NULL && slot->place == 0)
			*slot = (Slot){place, (uint32) ((char *) DatumGetPointer(tag) -
											ranking->array)};
	}
	return ranking;
}

/*
 * Whether every call from here gets the same list, so that it need not even be
 * compared with the last.  A parameter keeps its value through a query, but not
 * in an expression of PL/pgSQL's.  Only a query can read a column.
 */
static bool
has_one_list(FmgrInfo *flinfo)
{
	const FuncExpr *call = (const FuncExpr *) flinfo->fn_expr;

	return get_fn_expr_arg_stable(flinfo, 1) && IsA(call, FuncExpr) &&
		   (IsA(lsecond(call->args), Const) ||
			contain_var_clause(linitial(call->args)));
}

static const Ranking *
ranking_of(FmgrInfo *flinfo, Datum supported)
{
	CallSite *site = flinfo->fn_extra;

	if (site == NULL)
	{
		site = MemoryContextAllocZero(flinfo->fn_mcxt, sizeof(CallSite));
		site->has_one_list = has_one_list(flinfo);
		flinfo->fn_extra = site;
	}
	if (site->last == NULL || !site->has_one_list)
		site->last = pep440_recall_recent(&site->recent, flinfo->fn_mcxt,
										  supported, read_supported);
	return site->last;
}

PEP440_FUNCTION(pep440_tag_rank)
{
	const Ranking *ranking = ranking_of(fcinfo->flinfo, PG_GETARG_DATUM(1));
	ArrayIterator each = each_text(PG_GETARG_ARRAYTYPE_P(0));
	int32 best = 0;
	Datum tag;
	bool is_null;

	while (array_iterate(each, &tag, &is_null))
	{
		int32 place = is_null ? 0 : find_slot(ranking, datum_span(tag))->place;

		CHECK_FOR_INTERRUPTS();
		if (place > 0 && (best == 0 || place < best))
			best = place;
	}
	if (best == 0)
		PG_RETURN_NULL();
	PG_RETURN_INT32(best);
}
