/*
 * match.c
 *	  The operators and functions that match a version against a specifier.
 */
#include "postgres.h"

#include "nodes/primnodes.h"

#include "core/specifier/sets.h"
#include "match.h"
#include "pg/base/errors.h"
#include "pg/base/specifier_datum.h"
#include "pg/base/version_datum.h"

/* The interval of the last right operand of one ~= in a query. */
typedef struct CompatibleCache
{
	bool is_constant;
	P440Clause clause;
	P440Interval interval;
} CompatibleCache;

static pg_noinline bool
matches_toasted(Datum version, Datum specifier)
{
	struct varlena *v = unpack(version);
	struct varlena *s = unpack(specifier);
	bool result = p440_matches(bytes_of(v), length_of(v), specifier_of(s));

	release_unpacked(v, version);
	release_unpacked(s, specifier);
	return result;
}

static inline bool
matches(Datum version, Datum specifier)
{
	const uint8 *key = bytes_in_place(version);

	if (key == NULL || bytes_in_place(specifier) == NULL)
		return matches_toasted(version, specifier);
	return p440_matches(
		key, length_of((struct varlena *) DatumGetPointer(version)),
		specifier_of((struct varlena *) DatumGetPointer(specifier)));
}

PEP440_FUNCTION(pep440_matches)
{
	PG_RETURN_BOOL(matches(PG_GETARG_DATUM(0), PG_GETARG_DATUM(1)));
}

PEP440_FUNCTION(pep440_specifier_contains)
{
	PG_RETURN_BOOL(matches(PG_GETARG_DATUM(1), PG_GETARG_DATUM(0)));
}

PEP440_FUNCTION(pep440_text_matches)
{
	P440Specifier specifier = datum_specifier(PG_GETARG_DATUM(1));
	P440Span text;

	/* Longer text is neither a version nor the operand of any clause. */
	if (!pep440_text_within(PG_GETARG_DATUM(0), P440_MAX_SPECIFIER, &text))
		PG_RETURN_BOOL(p440_is_empty(p440_specifier_text(specifier)));
	PG_RETURN_BOOL(p440_text_matches(text, specifier));
}

static void
make_compatible_clause(P440Clause *clause, struct varlena *version)
{
	P440Parts parts = p440_key_split(bytes_of(version), length_of(version));
	const char *objection = p440_compatible_objection(&parts);

	if (objection != NULL)
	{
		char text[P440_MAX_VERSION];
		P440Writer out = P440_WRITER(text);

		p440_version_print(&out, bytes_of(version), length_of(version));
		ereport(ERROR, (errcode(ERRCODE_INVALID_PARAMETER_VALUE),
						errmsg("invalid right operand for ~=: \"%.*s\"",
							   (int) out.length, text),
						errdetail_internal("%s", objection)));
	}
	clause->op = P440_COMPATIBLE;
	clause->wildcard = clause->is_plain = false;
	p440_key_finish(&clause->version,
					p440_key_copy(&clause->version, &parts, parts.end),
					parts.dropped_zeros);
}

bool
pep440_has_compatibles(Datum version)
{
	P440Parts parts = datum_parts(version);

	return p440_compatible_objection(&parts) == NULL;
}

Datum
pep440_compatible_with(Datum version)
{
	char text[sizeof("~=") + P440_MAX_VERSION];
	P440Writer out = P440_WRITER(text);
	P440Clause clause;
	P440Specifier specifier;
	P440Error error;

	make_compatible_clause(&clause, unpack(version));
	p440_clause_print(&out, &clause);
	if (!p440_specifier_parse(p440_written(&out), &specifier, &error))
		pep440_report(NULL, PEP440_SPECIFIER_INPUT, p440_written(&out), &error);
	return specifier_datum(specifier);
}

PEP440_FUNCTION(pep440_compatible_specifier)
{
	return pep440_compatible_with(PG_GETARG_DATUM(0));
}

PEP440_FUNCTION(pep440_compatible_specifier_try)
{
	if (!pep440_has_compatibles(PG_GETARG_DATUM(0)))
		PG_RETURN_NULL();
	return pep440_compatible_with(PG_GETARG_DATUM(0));
}

/*
 * Not get_fn_expr_arg_stable(), which also accepts a parameter: PL/pgSQL keeps
 * an expression's state, and so this cache, while its variables change.
 */
static bool
operand_is_constant(const FmgrInfo *flinfo)
{
	const Node *call = flinfo->fn_expr;

	return call != NULL && IsA(call, OpExpr) &&
		   IsA(lsecond(((const OpExpr *) call)->args), Const);
}

static pg_noinline const CompatibleCache *
refresh_cache(FunctionCallInfo fcinfo)
{
	FmgrInfo *flinfo = fcinfo->flinfo;
	CompatibleCache *cache = flinfo->fn_extra;
	struct varlena *operand = unpack(PG_GETARG_DATUM(1));

	if (cache == NULL)
		cache = flinfo->fn_extra =
			MemoryContextAllocZero(flinfo->fn_mcxt, sizeof(CompatibleCache));
	if (cache->clause.version.length != length_of(operand) ||
		memcmp(cache->clause.version.bytes, bytes_of(operand),
			   length_of(operand)) != 0)
	{
		make_compatible_clause(&cache->clause, operand);
		p440_clause_interval(&cache->clause, &cache->interval);
		cache->is_constant = operand_is_constant(flinfo);
	}
	return cache;
}

PEP440_FUNCTION(pep440_is_compatible)
{
	const CompatibleCache *cache = fcinfo->flinfo->fn_extra;

	if (cache == NULL || !cache->is_constant)
		cache = refresh_cache(fcinfo);
	PG_RETURN_BOOL(p440_interval_contains(
		&cache->interval, bytes_of(unpack(PG_GETARG_DATUM(0)))));
}
