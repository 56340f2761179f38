/*
 * legacy_versions.c
 *	  Suggestions, translations and older orders for text that may not be PEP 440.
 */
#include "postgres.h"

#include "core/legacy/legacy.h"
#include "core/legacy/packagers.h"
#include "core/legacy/poetry.h"
#include "core/legacy/repair.h"
#include "core/legacy/translate.h"
#include "pg/base/specifier_datum.h"
#include "pg/base/version_datum.h"

static bool
is_scheme(FunctionCallInfo fcinfo, const char *name)
{
	P440Span scheme;

	return pep440_text_within(PG_GETARG_DATUM(1), NAMEDATALEN, &scheme) &&
		   p440_same_text(scheme, p440_cstring(name));
}

static void
refuse_scheme(const char *hint)
{
	ereport(ERROR,
			(errcode(ERRCODE_INVALID_PARAMETER_VALUE),
			 errmsg("unrecognized version scheme"), errhint("%s", hint)));
}

static Datum
version_or_null(FunctionCallInfo fcinfo, P440Translator translate)
{
	P440Span text;
	P440Key key;

	if (!pep440_text_within(PG_GETARG_DATUM(0), P440_MAX_VERSION, &text) ||
		!translate(pep440_as_utf8(text), &key))
		PG_RETURN_NULL();
	return key_datum(&key);
}

static Datum
specifier_or_null(FunctionCallInfo fcinfo,
				  bool (*translate)(P440Span, P440Specifier *))
{
	P440Span text;
	P440Specifier specifier;

	if (!pep440_text_within(PG_GETARG_DATUM(0), P440_MAX_SPECIFIER, &text) ||
		!translate(pep440_as_utf8(text), &specifier))
		PG_RETURN_NULL();
	return specifier_datum(specifier);
}

static Datum
key_or_null(FunctionCallInfo fcinfo, P440KeyMaker make_key)
{
	uint8 key[P440_LEGACY_ROOM];
	const uint8 *end = NULL;
	P440Span text;

	if (pep440_text_within(PG_GETARG_DATUM(0), P440_MAX_VERSION, &text))
		end = make_key(key, text);
	if (end == NULL)
		PG_RETURN_NULL();
	return bytes_datum(key, end - key);
}

static Datum
packaged(FunctionCallInfo fcinfo,
		 bool (*print)(P440Writer *, const P440Parts *), const char *kind)
{
	P440Parts parts = datum_parts(PG_GETARG_DATUM(0));
	char text[P440_PACKAGER_ROOM];
	P440Writer out = P440_WRITER(text);

	if (!print(&out, &parts))
		ereport(ERROR, (errcode(ERRCODE_INVALID_PARAMETER_VALUE),
						errmsg("epoch is too large for %s version", kind)));
	return span_datum(p440_written(&out));
}

PEP440_FUNCTION(pep440_suggest)
{
	return version_or_null(fcinfo, p440_version_suggest);
}

PEP440_FUNCTION(pep440_specifier_suggest)
{
	return specifier_or_null(fcinfo, p440_specifier_suggest);
}

PEP440_FUNCTION(pep440_specifier_translate)
{
	if (!is_scheme(fcinfo, "poetry"))
		refuse_scheme("The only scheme for specifiers is \"poetry\".");
	return specifier_or_null(fcinfo, p440_from_poetry);
}

PEP440_FUNCTION(pep440_translate)
{
	if (is_scheme(fcinfo, "semver"))
		return version_or_null(fcinfo, p440_from_semver);
	if (is_scheme(fcinfo, "olson"))
		return version_or_null(fcinfo, p440_from_olson);
	if (!is_scheme(fcinfo, "git"))
		refuse_scheme("The schemes are \"semver\", \"olson\" and \"git\".");
	return version_or_null(fcinfo, p440_from_git);
}

PEP440_FUNCTION(pep440_to_debian)
{
	return packaged(fcinfo, p440_to_debian, "a Debian");
}

PEP440_FUNCTION(pep440_to_rpm)
{
	return packaged(fcinfo, p440_to_rpm, "an RPM");
}

PEP440_FUNCTION(pep440_legacy_key)
{
	if (is_scheme(fcinfo, "setuptools"))
		return key_or_null(fcinfo, p440_setuptools_key);
	if (is_scheme(fcinfo, "loose"))
		return key_or_null(fcinfo, p440_loose_key);
	if (is_scheme(fcinfo, "strict"))
		return key_or_null(fcinfo, p440_strict_key);
	if (is_scheme(fcinfo, "pep386"))
		return key_or_null(fcinfo, p440_pep386_key);
	if (is_scheme(fcinfo, "hastings"))
		return key_or_null(fcinfo, p440_hastings_key);
	if (is_scheme(fcinfo, "labianca"))
		return key_or_null(fcinfo, p440_labianca_key);
	if (!is_scheme(fcinfo, "callahan"))
		refuse_scheme(
			"The schemes are \"strict\", \"loose\", \"setuptools\", \"pep386\", \"hastings\", \"labianca\" and \"callahan\".");
	return key_or_null(fcinfo, p440_callahan_key);
}
