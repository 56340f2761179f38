/*
 * rows.h
 *	  Returning rows from a function.
 */
#ifndef PEP440_ROWS_H
#define PEP440_ROWS_H

#include "access/htup_details.h"
#include "funcapi.h"
#include "miscadmin.h"
#include "utils/tuplestore.h"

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

/*
 * For a function that returns a set of rows of two varlenas.  Working the row
 * type out would take memory that lasts for the query.
 */
static inline void
pep440_start_pairs(FunctionCallInfo fcinfo)
{
	InitMaterializedSRF(fcinfo, MAT_SRF_USE_EXPECTED_DESC);
}

/* Zero stands for NULL. */
static inline void
pep440_put_pair(FunctionCallInfo fcinfo, Datum first, Datum second)
{
	ReturnSetInfo *result = (ReturnSetInfo *) fcinfo->resultinfo;
	Datum values[2] = {first, second};
	bool nulls[2] = {first == (Datum) 0, second == (Datum) 0};

	CHECK_FOR_INTERRUPTS();
	tuplestore_putvalues(result->setResult, result->setDesc, values, nulls);
}

#endif /* PEP440_ROWS_H */
