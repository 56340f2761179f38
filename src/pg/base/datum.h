/*
 * datum.h
 *	  Between varlena datums and the core's bytes and spans.
 *
 * Both types are a varlena around the core's bytes.  Nearly all values are
 * short, so the test for a toasted one is inline and nothing is copied.
 */
#ifndef PEP440_DATUM_H
#define PEP440_DATUM_H

#include "compat.h"
#include "core/base/text.h"

/*
 * Define a function that SQL can call.  MSVC exports only what is marked, and
 * before 16 PG_FUNCTION_INFO_V1 does not mark the function itself.
 */
#define PEP440_FUNCTION(name)                                                  \
	extern PGDLLEXPORT Datum name(PG_FUNCTION_ARGS);                           \
	PG_FUNCTION_INFO_V1(name);                                                 \
	Datum name(PG_FUNCTION_ARGS)

static inline bool
is_toasted(Datum datum)
{
	const struct varlena *value = (struct varlena *) DatumGetPointer(datum);

	return unlikely(VARATT_IS_EXTERNAL(value) || VARATT_IS_COMPRESSED(value));
}

static inline struct varlena *
unpack(Datum datum)
{
	return is_toasted(datum) ? PG_DETOAST_DATUM_PACKED(datum)
							 : (struct varlena *) DatumGetPointer(datum);
}

/* Index support functions must not leak what unpack() allocated. */
static inline void
release_unpacked(struct varlena *value, Datum datum)
{
	if (unlikely((Pointer) value != DatumGetPointer(datum)))
		pfree(value);
}

static inline const uint8 *
bytes_of(struct varlena *value)
{
	return (const uint8 *) VARDATA_ANY(value);
}

/* The bytes of a value that is not toasted, else NULL. */
static inline const uint8 *
bytes_in_place(Datum datum)
{
	const struct varlena *value = (struct varlena *) DatumGetPointer(datum);

	if (likely(VARATT_IS_SHORT(value)))
		return unlikely(VARATT_IS_EXTERNAL(value))
				   ? NULL
				   : (const uint8 *) VARDATA_SHORT(value);
	return unlikely(VARATT_IS_COMPRESSED(value))
			   ? NULL
			   : (const uint8 *) VARDATA(value);
}

static inline size_t
length_of(struct varlena *value)
{
	return VARSIZE_ANY_EXHDR(value);
}

static inline P440Span
datum_span(Datum datum)
{
	struct varlena *value = unpack(datum);

	return p440_span(VARDATA_ANY(value), length_of(value));
}

static inline Datum
bytes_datum(const void *bytes, size_t length)
{
	struct varlena *value = palloc(VARHDRSZ + length);

	SET_VARSIZE(value, VARHDRSZ + length);
	memcpy(VARDATA(value), bytes, length);
	return PointerGetDatum(value);
}

static inline Datum
span_datum(P440Span span)
{
	return bytes_datum(span.start, p440_length(span));
}

/* Get a text argument, unless it is over "limit" bytes: that is not fetched. */
extern bool pep440_text_within(Datum datum, size_t limit, P440Span *text);

/* Text in the database's encoding as UTF-8, as far as paste.h needs that. */
extern P440Span pep440_as_utf8(P440Span text);

#endif /* PEP440_DATUM_H */
