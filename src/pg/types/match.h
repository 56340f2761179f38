/*
 * match.h
 *	  What the planner needs to know of the matching operators.
 */
#ifndef PEP440_MATCH_H
#define PEP440_MATCH_H

#include "pg/base/datum.h"

extern PGDLLEXPORT Datum pep440_matches(PG_FUNCTION_ARGS);
extern PGDLLEXPORT Datum pep440_specifier_contains(PG_FUNCTION_ARGS);
extern PGDLLEXPORT Datum pep440_is_compatible(PG_FUNCTION_ARGS);
extern PGDLLEXPORT Datum pep440_specifier_from_text(PG_FUNCTION_ARGS);
extern PGDLLEXPORT Datum pep440_specifier_try(PG_FUNCTION_ARGS);
extern PGDLLEXPORT Datum pep440_compatible_specifier(PG_FUNCTION_ARGS);
extern PGDLLEXPORT Datum pep440_compatible_specifier_try(PG_FUNCTION_ARGS);

/* Whether a version may stand on the right of ~=. */
extern bool pep440_has_compatibles(Datum version);

/* The specifier "~=version", or an error if it may not. */
extern Datum pep440_compatible_with(Datum version);

#endif /* PEP440_MATCH_H */
