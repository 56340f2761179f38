/*
 * unabbreviated.c
 *	  pep440's own sort support with abbreviation turned off, to compare with.
 */
#include "postgres.h"

#include "fmgr.h"
#include "utils/sortsupport.h"

PG_MODULE_MAGIC;

PG_FUNCTION_INFO_V1(unabbreviated_sortsupport);

Datum
unabbreviated_sortsupport(PG_FUNCTION_ARGS)
{
	PGFunction sortsupport = (PGFunction) load_external_function(
		"$libdir/pep440", "pep440_sortsupport", true, NULL);

	((SortSupport) PG_GETARG_POINTER(0))->abbreviate = false;
	return sortsupport(fcinfo);
}
