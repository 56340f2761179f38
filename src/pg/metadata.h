/*
 * metadata.h
 *	  What the functions on requirements and on file names share.
 */
#ifndef PEP440_METADATA_H
#define PEP440_METADATA_H

#include "access/htup_details.h"
#include "funcapi.h"

#include "core/metadata/name.h"
#include "datum.h"

static inline Datum
normal_name_datum(P440Span name)
{
	char *value = palloc(VARHDRSZ + p440_length(name));
	P440Writer out = {VARDATA(value), p440_length(name), 0};

	p440_name_normalize(&out, name);
	SET_VARSIZE(value, VARHDRSZ + out.length);
	return PointerGetDatum(value);
}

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

#endif /* PEP440_METADATA_H */
