/*
 * relations.c
 *	  Specifiers by themselves: their clauses and set relations.
 */
#include "postgres.h"

#include "utils/builtins.h"

#include "core/specifier/sets.h"
#include "core/specifier/simplify.h"
#include "pg/base/rows.h"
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
	P440Span text = p440_specifier_text(SPECIFIER_ARG(0));
	P440Writer operand = {palloc(p440_length(text)), p440_length(text), 0};
	P440Clause clause;

	pep440_start_pairs(fcinfo);
	for (; p440_clause_next(&text, &clause); operand.length = 0)
	{
		p440_operand_print(&operand, &clause);
		pep440_put_pair(fcinfo,
						CStringGetTextDatum(p440_operator_name(clause.op)),
						span_datum(p440_written(&operand)));
	}
	return (Datum) 0;
}
