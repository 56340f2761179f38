/*
 * text_array.h
 *	  Writing a text[] in place.  construct_array() would need a datum of each
 *	  element first, which for short ones is many times their size.
 */
#ifndef PEP440_TEXT_ARRAY_H
#define PEP440_TEXT_ARRAY_H

#include "catalog/pg_type.h"
#include "utils/array.h"

#include "pg/base/datum.h"

/* It starts as all zeros.  Count each element, start it, then add each. */
typedef struct TextArray
{
	int count;
	size_t bytes;
	char *next;
} TextArray;

static inline void
text_array_count(TextArray *texts, P440Span element)
{
	texts->count++;
	texts->bytes += INTALIGN(VARHDRSZ + p440_length(element));
}

/* The array goes in the room that is offered if it fits there. */
static inline Datum
text_array_start(TextArray *texts, void *room, size_t room_size)
{
	int dimensions = texts->count > 0;
	size_t size = ARR_OVERHEAD_NONULLS(dimensions) + texts->bytes;
	ArrayType *array = room != NULL && size <= room_size ? room : palloc(size);

	*array = (ArrayType){.ndim = dimensions, .elemtype = TEXTOID};
	SET_VARSIZE(array, size);
	if (dimensions > 0)
	{
		ARR_DIMS(array)[0] = texts->count;
		ARR_LBOUND(array)[0] = 1;
	}
	texts->next = ARR_DATA_PTR(array);
	return PointerGetDatum(array);
}

static inline void
text_array_add(TextArray *texts, P440Span element)
{
	size_t length = VARHDRSZ + p440_length(element);

	/* Equal arrays must have equal padding. */
	memset(texts->next + INTALIGN(length) - ALIGNOF_INT, 0, ALIGNOF_INT);
	SET_VARSIZE(texts->next, length);
	memcpy(VARDATA(texts->next), element.start, length - VARHDRSZ);
	texts->next += INTALIGN(length);
}

static inline Datum
text_array_of(const P440Span *elements, size_t count, void *room,
			  size_t room_size)
{
	TextArray texts = {0};
	Datum array;

	for (size_t i = 0; i < count; i++)
		text_array_count(&texts, elements[i]);
	array = text_array_start(&texts, room, room_size);
	for (size_t i = 0; i < count; i++)
		text_array_add(&texts, elements[i]);
	return array;
}

/* Of the elements that "next" reads from a text, up to an empty one. */
static inline Datum
text_array_from(P440Span text, P440Span (*next)(P440Span *))
{
	TextArray texts = {0};
	P440Span rest = text;
	P440Span element;
	Datum array;

	while (!p440_is_empty(element = next(&rest)))
		text_array_count(&texts, element);
	array = text_array_start(&texts, NULL, 0);
	while (!p440_is_empty(element = next(&text)))
		text_array_add(&texts, element);
	return array;
}

#endif /* PEP440_TEXT_ARRAY_H */
