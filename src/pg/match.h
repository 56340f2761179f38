/*
 * match.h
 *	  What the planner support needs to know of "version ~= version".
 */
#ifndef PEP440_MATCH_H
#define PEP440_MATCH_H

#include "datum.h"

/* The specifier "~=version".  Raises an error if there can be none. */
extern Datum pep440_compatible_with(Datum version);

#endif /* PEP440_MATCH_H */
