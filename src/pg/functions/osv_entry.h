/*
 * osv_entry.h
 *	  Reading an entry of an OSV record from jsonb.
 */
#ifndef PEP440_OSV_ENTRY_H
#define PEP440_OSV_ENTRY_H

#include "nodes/pg_list.h"

#include "core/advisory/osv.h"

/*
 * Fill a new "entry", and list the JsonbValue of each listed version that was
 * skipped.  A bad entry raises an error or, if "is_quiet", gives false.
 */
extern bool pep440_read_osv(Datum datum, bool is_quiet, P440Osv *entry,
							List **unread);

#endif /* PEP440_OSV_ENTRY_H */
