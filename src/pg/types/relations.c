/*
 * relations.c
 *	  Specifiers by themselves: their clauses and set relations.
 */
#include "postgres.h"

#include "access/htup_details.h"
#include "funcapi.h"
#include "utils/builtins.h"

#include "core/specifier/sets.h"
#include "core/specifier/simplify.h"
#include "pg/base/specifier_datum.h"
#include "pg/base/version_datum.h"

#define SPECIFIER_ARG(n) datum_specifier(PG_GETARG_DATUM(n))

PEP440_FUNCTION(pep440_allows_prereleases)
{
	PG_RETURN_BOOL(p440_specifier_has(SPECIFIER_ARG(0), P440_FLAG_PRERELEASES));
}

PEP440_FUNCTION(pep440_is_satisfiable)
{
	PG_RETURN_BOOL(p440_is_satisfiable(SPECIFIER_ARG(0)));
}

PEP440_FUNCTION(pep440_pin)
{
	P440Key pin;

	if (!p440_pin(SPECIFIER_ARG(0), &pin))
		PG_RETURN_NULL();
	return key_datum(&pin);
}

PEP440_FUNCTION(pep440_simplify)
{
	return specifier_datum(p440_specifier_simplify(SPECIFIER_ARG(0)));
}

PEP440_FUNCTION(pep440_specifier_overlaps)
{
	PG_RETURN_BOOL(p440_overlaps(SPECIFIER_ARG(0), SPECIFIER_ARG(1)));
}

PEP440_FUNCTION(pep440_specifier_is_subset)
{
	PG_RETURN_BOOL(p440_is_subset(SPECIFIER_ARG(0), SPECIFIER_ARG(1)));
}

PEP440_FUNCTION(pep440_specifier_is_superset)
{
	PG_RETURN_BOOL(p440_is_subset(SPECIFIER_ARG(1), SPECIFIER_ARG(0)));
}

PEP440_FUNCTION(pep440_clauses)
{
	ReturnSetInfo *result = (ReturnSetInfo *) fcinfo->resultinfo;
	P440Span text = p440_specifier_text(SPECIFIER_ARG(0));
	P440Writer operand = {palloc(p440_length(text)), p440_length(text), 0};
	P440Clause clause;

	/* Working the row type out would take memory that lasts for the query. */
	InitMaterializedSRF(fcinfo, MAT_SRF_USE_EXPECTED_DESC);
	for (; p440_clause_next(&text, &clause); operand.length = 0)
	{
		Datum values[2];
		bool nulls[2] = {false, false};

		p440_operand_print(&operand, &clause);
		values[0] = CStringGetTextDatum(p440_operator_name(clause.op));
		values[1] = span_datum(p440_written(&operand));
		tuplestore_putvalues(result->setResult, result->setDesc, values, nulls);
	}
	return (Datum) 0;
}
