/*
 * quoted.h
 *	  The quoted strings of markers, which packaging reads as Python would.
 */
#ifndef P440_QUOTED_H
#define P440_QUOTED_H

#include "core/base/error.h"

/* "in" starts with a quote.  "body" is what lies between the two. */
extern bool p440_quoted_scan(P440Span *in, P440Span *body, P440Error *error);

/*
 * Write a valid body with its escapes decoded, which is never longer.  False if
 * that takes Unicode's names, or a character outside ASCII without "is_utf8".
 */
extern bool p440_quoted_decode(P440Writer *out, P440Span body, bool is_utf8);

#endif /* P440_QUOTED_H */
