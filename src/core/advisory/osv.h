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
	P440_OSV_ECOSYSTEM,
	P440_OSV_SEMVER,
	P440_OSV_COMMITS, /* says nothing of versions */
	P440_OSV_UNKNOWN
} P440OsvType;

typedef struct P440OsvEvent
{
	const char *key;
	P440TermKind kind;
} P440OsvEvent;

/* It starts as all zeros, but for the first field. */
typedef struct P440Osv
{
	/* If set, a range with a bound that needs a repair is left out. */
	bool repairs_nothing;

	P440Affected affected;
	bool is_read;      /* a range or a listed version was */
	bool is_left_out;  /* a range was */
	size_t range_from; /* where the range being read starts among the terms */
	bool has_introduced;
	bool needs_repair;
} P440Osv;

extern const P440OsvEvent p440_osv_events[4];

extern P440OsvType p440_osv_range_type(P440Span name);

extern bool p440_osv_add_event(P440Osv *entry, P440OsvType type,
							   P440TermKind kind, P440Span bound,
							   P440Error *error);

/* End a range's events.  False if none of them is "introduced". */
extern bool p440_osv_end_range(P440Osv *entry);

/* False for one that cannot be read, which is skipped. */
extern bool p440_osv_add_listed(P440Osv *entry, P440Span version);

/* After the last of those, turn the events into ranges of entry->affected. */
extern void p440_osv_apply(P440Osv *entry);

#endif /* P440_OSV_H */
