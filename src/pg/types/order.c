/*
 * order.c
 *	  Comparison and hashing of both types.
 */
#include "postgres.h"

#include "common/hashfn.h"

#include "order.h"
#include "pg/base/specifier_datum.h"

/* NOLINTBEGIN(bugprone-macro-parentheses): "op" is an operator. */
#define COMPARISON(name, compare, op)                                          \
	PEP440_FUNCTION(name)                                                      \
	{                                                                          \
		PG_RETURN_BOOL(compare(PG_GETARG_DATUM(0), PG_GETARG_DATUM(1)) op 0);  \
	}                                                                          \
	extern int no_such_variable
/* NOLINTEND(bugprone-macro-parentheses) */

static inline int
compare_unpacked(Datum a, Datum b, int (*compare)(const uint8 *, const uint8 *))
{
	struct varlena *x = unpack(a);
	struct varlena *y = unpack(b);
	int order = compare(bytes_of(x), bytes_of(y));

	release_unpacked(x, a);
	release_unpacked(y, b);
	return order;
}

pg_noinline int
pep440_compare_toasted(Datum a, Datum b)
{
	return compare_unpacked(a, b, p440_key_compare);
}

pg_noinline int
pep440_compare_latest_toasted(Datum a, Datum b)
{
	return compare_unpacked(a, b, p440_latest_compare);
}

COMPARISON(pep440_eq, compare_versions, ==);
COMPARISON(pep440_ne, compare_versions, !=);
COMPARISON(pep440_lt, compare_versions, <);
COMPARISON(pep440_le, compare_versions, <=);
COMPARISON(pep440_gt, compare_versions, >);
COMPARISON(pep440_ge, compare_versions, >=);

PEP440_FUNCTION(pep440_cmp)
{
	int order = compare_versions(PG_GETARG_DATUM(0), PG_GETARG_DATUM(1));

	PG_RETURN_INT32((order > 0) - (order < 0));
}

COMPARISON(pep440_latest_lt, compare_latest, <);
COMPARISON(pep440_latest_le, compare_latest, <=);
COMPARISON(pep440_latest_gt, compare_latest, >);
COMPARISON(pep440_latest_ge, compare_latest, >=);

PEP440_FUNCTION(pep440_latest_cmp)
{
	int order = compare_latest(PG_GETARG_DATUM(0), PG_GETARG_DATUM(1));

	PG_RETURN_INT32((order > 0) - (order < 0));
}

/* The bytes that equal values have in common. */
typedef P440Span (*Hashed)(struct varlena *value);

static inline Datum
hash_datum(FunctionCallInfo fcinfo, Hashed hashed, bool seeded)
{
	struct varlena *value = unpack(PG_GETARG_DATUM(0));
	P440Span span = hashed(value);
	const unsigned char *bytes = (const unsigned char *) span.start;
	int length = (int) p440_length(span);
	Datum hash = seeded ? hash_any_extended(bytes, length, PG_GETARG_INT64(1))
						: hash_any(bytes, length);

	release_unpacked(value, PG_GETARG_DATUM(0));
	return hash;
}

static inline P440Span
key_body(struct varlena *value)
{
	return p440_span(VARDATA_ANY(value),
					 p440_key_body_within(bytes_of(value), length_of(value)));
}

PEP440_FUNCTION(pep440_hash)
{
	return hash_datum(fcinfo, key_body, false);
}

PEP440_FUNCTION(pep440_hash_extended)
{
	return hash_datum(fcinfo, key_body, true);
}

static int
compare_specifiers(Datum a, Datum b)
{
	struct varlena *x = unpack(a);
	struct varlena *y = unpack(b);
	int order = strcmp(p440_specifier_identity(specifier_of(x)),
					   p440_specifier_identity(specifier_of(y)));

	release_unpacked(x, a);
	release_unpacked(y, b);
	return (order > 0) - (order < 0);
}

COMPARISON(pep440_specifier_eq, compare_specifiers, ==);
COMPARISON(pep440_specifier_ne, compare_specifiers, !=);
COMPARISON(pep440_specifier_lt, compare_specifiers, <);
COMPARISON(pep440_specifier_le, compare_specifiers, <=);
COMPARISON(pep440_specifier_gt, compare_specifiers, >);
COMPARISON(pep440_specifier_ge, compare_specifiers, >=);

PEP440_FUNCTION(pep440_specifier_cmp)
{
	PG_RETURN_INT32(compare_specifiers(PG_GETARG_DATUM(0), PG_GETARG_DATUM(1)));
}

static P440Span
specifier_identity(struct varlena *value)
{
	return p440_cstring(p440_specifier_identity(specifier_of(value)));
}

PEP440_FUNCTION(pep440_specifier_hash)
{
	return hash_datum(fcinfo, specifier_identity, false);
}

PEP440_FUNCTION(pep440_specifier_hash_extended)
{
	return hash_datum(fcinfo, specifier_identity, true);
}
