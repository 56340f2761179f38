/*
 * osv.h
 *	  One entry of an OSV record's "affected" array.  The host walks the JSON,
 *	  and hands over each string in UTF-8.
 */
#ifndef P440_OSV_H
#define P440_OSV_H

#include "terms.h"

typedef enum P440OsvType
{
	P440_OSV_VERSIONS,
	P440_OSV_COMMITS, /* says nothing of versions */
	P440_OSV_UNKNOWN
} P440OsvType;

typedef struct P440OsvEvent
{
	const char *key;
	P440TermKind kind;
} P440OsvEvent;

extern const P440OsvEvent p440_osv_events[4];

extern P440OsvType p440_osv_range_type(P440Span name);

extern bool p440_osv_add_event(P440Affected *affected, P440TermKind kind,
							   P440Span bound, P440Error *error);

/* Apply the events added so far.  False if none of them is "introduced". */
extern bool p440_osv_end_range(P440Affected *affected);

/* One that has no suggestion is skipped, since no value can equal it. */
extern void p440_osv_add_listed(P440Affected *affected, P440Span version);

#endif /* P440_OSV_H */
