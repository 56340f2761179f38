/*
 * multirange.h
 *	  From the core's ranges to a pep440multirange.
 */
#ifndef PEP440_MULTIRANGE_H
#define PEP440_MULTIRANGE_H

#include "core/advisory/affected.h"
#include "pg/base/datum.h"

/* For a function that returns the type.  It uses that function's fn_extra. */
extern Datum pep440_return_affected(FunctionCallInfo fcinfo,
									P440Affected *affected);

#endif /* PEP440_MULTIRANGE_H */
