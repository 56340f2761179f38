/*
 * from_parts.c
 *	  Making a version from its parts.  Each is checked to be only that part,
 *	  and the parser reads the text that they make together.
 */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/numeric.h"

#include "core/base/pattern.h"
#include "pg/base/errors.h"
#include "pg/base/version_datum.h"

enum
{
	ARG_RELEASE,
	ARG_EPOCH,
	ARG_PRE_PHASE,
	ARG_PRE,
	ARG_POST,
	ARG_DEV,
	ARG_LOCAL
};

static void
refuse(const char *argument, const char *detail)
{
	ereport(ERROR, (errcode(ERRCODE_INVALID_PARAMETER_VALUE),
					errmsg("invalid value for argument \"%s\"", argument),
					errdetail_internal("%s", detail)));
}

static void
put_number(P440Writer *out, const char *prefix, Datum number,
		   const char *argument)
{
	P440Span digits = p440_cstring(numeric_normalize(DatumGetNumeric(number)));

	if (!p440_all(digits, p440_is_digit))
		refuse(argument, "It must be a whole number that is not negative.");
	p440_put_string(out, prefix);
	p440_put_span(out, digits);
	if (p440_overflowed(out))
		pep440_report_too_long(NULL, P440_VERSION_TOO_LONG);
}

static void
put_release(P440Writer *out, ArrayType *release)
{
	ArrayIterator numbers;
	const char *prefix = "";
	Datum number;
	bool isnull;

	if (ARR_NDIM(release) != 1 || array_contains_nulls(release))
		refuse(
			"release",
			"It must be a one-dimensional array of at least one number, without nulls.");
	for (numbers = array_create_iterator(release, 0, NULL);
		 array_iterate(numbers, &number, &isnull); prefix = ".")
		put_number(out, prefix, number, "release");
}

static void
put_pre(P440Writer *out, FunctionCallInfo fcinfo)
{
	P440Span phase;
	uint8 tag;

	if (PG_ARGISNULL(ARG_PRE_PHASE) != PG_ARGISNULL(ARG_PRE))
		refuse("pre", "Give both pre_phase and pre, or neither.");
	if (PG_ARGISNULL(ARG_PRE))
		return;

	if (!pep440_text_within(PG_GETARG_DATUM(ARG_PRE_PHASE), P440_MAX_VERSION,
							&phase))
		phase = p440_cstring("");

	/* Python's sys.version_info has two phases that PEP 440 lacks. */
	if (p440_pattern_accept(&phase, "final$"))
	{
		if (strcmp(numeric_normalize(PG_GETARG_NUMERIC(ARG_PRE)), "0") != 0)
			refuse("pre", "It must be 0 for the phase \"final\".");
		return;
	}
	tag = p440_accept_word(&phase, "candidate") ? P440_TAG_RC
												: p440_phase_scan(&phase);
	if (tag == 0 || !p440_is_empty(phase))
		refuse("pre_phase", "It must be \"a\", \"b\" or \"rc\".");
	put_number(out, p440_phase_name(tag), PG_GETARG_DATUM(ARG_PRE), "pre");
}

PEP440_FUNCTION(pep440_from_parts)
{
	char text[P440_MAX_VERSION] = "";
	P440Writer out = P440_WRITER(text);
	P440Span rest;
	P440Error error;
	P440Key key;

	if (PG_ARGISNULL(ARG_RELEASE))
		PG_RETURN_NULL();

	if (!PG_ARGISNULL(ARG_EPOCH))
	{
		put_number(&out, "", PG_GETARG_DATUM(ARG_EPOCH), "epoch");
		if (text[0] == '0')
			out.length = 0; /* so that it does not count toward the limit */
		else
			p440_put(&out, '!');
	}
	put_release(&out, PG_GETARG_ARRAYTYPE_P(ARG_RELEASE));
	put_pre(&out, fcinfo);
	if (!PG_ARGISNULL(ARG_POST))
		put_number(&out, ".post", PG_GETARG_DATUM(ARG_POST), "post");
	if (!PG_ARGISNULL(ARG_DEV))
		put_number(&out, ".dev", PG_GETARG_DATUM(ARG_DEV), "dev");
	if (!PG_ARGISNULL(ARG_LOCAL))
	{
		P440Span local;

		p440_put(&out, '+');
		if (pep440_text_within(PG_GETARG_DATUM(ARG_LOCAL), P440_MAX_VERSION,
							   &local))
			p440_put_span(&out, local);
		else
			pep440_report_too_long(NULL, P440_VERSION_TOO_LONG);
	}
	if (p440_overflowed(&out))
		pep440_report_too_long(NULL, P440_VERSION_TOO_LONG);

	rest = p440_written(&out);
	if (!p440_version_scan(&rest, &key, &error) || !p440_is_empty(rest))
		refuse(
			"local",
			"It must be ASCII letters and digits, with single \".\", \"-\" or \"_\" between them.");
	return key_datum(&key);
}
