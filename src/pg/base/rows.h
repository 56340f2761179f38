/*
 * rows.h
 *	  Returning a row from a function.
 */
#ifndef PEP440_ROWS_H
#define PEP440_ROWS_H

#include "access/htup_details.h"
#include "funcapi.h"

#include "datum.h"

/* For a function with OUT parameters.  It uses that function's fn_extra. */
static inline Datum
pep440_return_row(FunctionCallInfo fcinfo, Datum *values, bool *nulls)
{
	FmgrInfo *flinfo = fcinfo->flinfo;

	if (flinfo->fn_extra == NULL)
	{
		MemoryContext caller = MemoryContextSwitchTo(flinfo->fn_mcxt);
		TupleDesc descriptor;

		if (get_call_result_type(fcinfo, NULL, &descriptor) !=
			TYPEFUNC_COMPOSITE)
			elog(ERROR, "return type must be a row type");
		flinfo->fn_extra = BlessTupleDesc(descriptor);
		MemoryContextSwitchTo(caller);
	}
	return HeapTupleGetDatum(heap_form_tuple(flinfo->fn_extra, values, nulls));
}

#endif /* PEP440_ROWS_H */
