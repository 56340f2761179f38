/*
 * accessors.c
 *	  The parts of a version, and versions with parts left out.
 */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/memutils.h"
#include "utils/numeric.h"

#include "pg/base/errors.h"
#include "pg/base/version_datum.h"

static pg_noinline Datum
any_number_datum(const uint8 *code)
{
	char digits[P440_MAX_VERSION + 1];
	P440Writer out = P440_WRITER(digits);

	p440_number_print(&out, code);
	p440_put(&out, '\0');
	return DirectFunctionCall3(numeric_in, CStringGetDatum(digits),
							   ObjectIdGetDatum(InvalidOid), Int32GetDatum(-1));
}

/* Nearly all numbers have a one-byte code.  Each of those is converted once. */
static Datum
number_datum(const uint8 *code)
{
	static Numeric small[P440_ONE_BYTE_LIMIT];
	int value = *code - P440_NUMBER_BASE;

	if (value >= P440_ONE_BYTE_LIMIT)
		return any_number_datum(code);
	if (unlikely(small[value] == NULL))
	{
		MemoryContext caller = MemoryContextSwitchTo(TopMemoryContext);

		small[value] = int64_to_numeric(value);
		MemoryContextSwitchTo(caller);
	}

	/* A copy, since the caller may free it. */
	return bytes_datum(VARDATA(small[value]), VARSIZE(small[value]) - VARHDRSZ);
}

static Datum
release_number(FunctionCallInfo fcinfo, size_t index)
{
	P440Parts parts = datum_parts(PG_GETARG_DATUM(0));

	return number_datum(p440_release_number(&parts, index));
}

/* The number of the part that runs from "start" to "end". */
static Datum
tagged_number(FunctionCallInfo fcinfo, const uint8 *start, const uint8 *end)
{
	if (start == end)
		PG_RETURN_NULL();
	return number_datum(start + 1);
}

static Datum
version_up_to(const P440Parts *parts, const uint8 *stop, size_t dropped_zeros)
{
	P440Key key;

	p440_key_finish(&key, p440_key_copy(&key, parts, stop), dropped_zeros);
	return key_datum(&key);
}

PEP440_FUNCTION(pep440_epoch)
{
	P440Parts parts = datum_parts(PG_GETARG_DATUM(0));

	return number_datum(p440_epoch(&parts));
}

PEP440_FUNCTION(pep440_major)
{
	return release_number(fcinfo, 0);
}

PEP440_FUNCTION(pep440_minor)
{
	return release_number(fcinfo, 1);
}

PEP440_FUNCTION(pep440_micro)
{
	return release_number(fcinfo, 2);
}

PEP440_FUNCTION(pep440_release)
{
	P440Parts parts = datum_parts(PG_GETARG_DATUM(0));
	size_t count = p440_release_count(&parts);
	Datum *numbers = palloc(count * sizeof(Datum));

	for (size_t i = 0; i < count; i++)
		numbers[i] = number_datum(p440_release_number(&parts, i));
	PG_RETURN_ARRAYTYPE_P(construct_array(numbers, (int) count, NUMERICOID, -1,
										  false, TYPALIGN_INT));
}

PEP440_FUNCTION(pep440_pre_phase)
{
	P440Parts parts = datum_parts(PG_GETARG_DATUM(0));

	if (!p440_has_pre(&parts))
		PG_RETURN_NULL();
	return CStringGetTextDatum(p440_phase_name(*parts.pre));
}

PEP440_FUNCTION(pep440_pre)
{
	P440Parts parts = datum_parts(PG_GETARG_DATUM(0));

	return tagged_number(fcinfo, parts.pre, parts.post);
}

PEP440_FUNCTION(pep440_post)
{
	P440Parts parts = datum_parts(PG_GETARG_DATUM(0));

	return tagged_number(fcinfo, parts.post, parts.dev);
}

PEP440_FUNCTION(pep440_dev)
{
	P440Parts parts = datum_parts(PG_GETARG_DATUM(0));

	return tagged_number(fcinfo, parts.dev, parts.local);
}

PEP440_FUNCTION(pep440_local)
{
	P440Parts parts = datum_parts(PG_GETARG_DATUM(0));
	char label[P440_MAX_VERSION];
	P440Writer out = P440_WRITER(label);

	if (!p440_has_local(&parts))
		PG_RETURN_NULL();
	p440_local_print(&out, &parts);
	return span_datum(p440_written(&out));
}

PEP440_FUNCTION(pep440_is_prerelease)
{
	PG_RETURN_BOOL(
		p440_key_is_prerelease(bytes_of(unpack(PG_GETARG_DATUM(0)))));
}

PEP440_FUNCTION(pep440_is_postrelease)
{
	P440Parts parts = datum_parts(PG_GETARG_DATUM(0));

	PG_RETURN_BOOL(p440_has_post(&parts));
}

PEP440_FUNCTION(pep440_is_devrelease)
{
	P440Parts parts = datum_parts(PG_GETARG_DATUM(0));

	PG_RETURN_BOOL(p440_has_dev(&parts));
}

PEP440_FUNCTION(pep440_public)
{
	P440Parts parts = datum_parts(PG_GETARG_DATUM(0));

	return version_up_to(&parts, parts.local, parts.dropped_zeros);
}

PEP440_FUNCTION(pep440_base)
{
	P440Parts parts = datum_parts(PG_GETARG_DATUM(0));

	return version_up_to(&parts, parts.pre, parts.dropped_zeros);
}

PEP440_FUNCTION(pep440_trim)
{
	P440Parts parts = datum_parts(PG_GETARG_DATUM(0));

	return version_up_to(&parts, parts.end, 0);
}

PEP440_FUNCTION(pep440_series)
{
	P440Parts parts = datum_parts(PG_GETARG_DATUM(0));
	int32 count = PG_GETARG_INT32(1);
	P440Key key;

	if (count < 1)
		ereport(ERROR,
				(errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				 errmsg("a series must have at least one release number")));

	/* A count past the limit is too long already, and need not be printed. */
	p440_key_series(&key, &parts, Min(count, P440_MAX_VERSION));
	if (!p440_version_fits(&key))
		pep440_report_too_long(NULL, P440_VERSION_TOO_LONG);
	return key_datum(&key);
}

/* The subtype_diff of pep440range. */
PEP440_FUNCTION(pep440_range_diff)
{
	PG_RETURN_FLOAT8(p440_key_distance(bytes_of(unpack(PG_GETARG_DATUM(0))),
									   bytes_of(unpack(PG_GETARG_DATUM(1)))));
}
