/*
 * latest.c
 *	  Planner support that prefers a probe for pep440_latest.
 *
 * Where the planner expects one row, reading all rows and probing for the first
 * cost it the same, and it takes the aggregate.  But the statistics may have
 * missed a project with thousands of nightly builds.
 */
#include "postgres.h"

#include "nodes/supportnodes.h"
#include "optimizer/optimizer.h"

#include "pg/base/datum.h"

/* Costs within 1% count as a tie, and a probe costs about two pages. */
#define TIE_BREAKER (random_page_cost / 16)

/* This is charged once for the aggregate, and not for each row or group. */
PEP440_FUNCTION(pep440_latest_support)
{
	SupportRequestCost *request = (SupportRequestCost *) PG_GETARG_POINTER(0);

	if (!IsA(request, SupportRequestCost))
		PG_RETURN_POINTER(NULL);
	request->startup = TIE_BREAKER;
	request->per_tuple = cpu_operator_cost;
	PG_RETURN_POINTER(request);
}
