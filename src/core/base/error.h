/*
 * error.h
 *	  The size limits, and how a parser says why it refused its input.
 */
#ifndef P440_ERROR_H
#define P440_ERROR_H

#include "text.h"

/*
 * In bytes.  They hold for the text as given and for its normal form, so that
 * whatever is stored can be dumped and read again.
 */
#define P440_MAX_VERSION 1024
#define P440_MAX_SPECIFIER 16384

/* A requirement line or a marker, in bytes. */
#define P440_MAX_LINE 262144

#define P440_MAX_FILENAME 1024
#define P440_MAX_TAGS 1000 /* of a wheel, expanded and with repeats */

/* An advisory's range as text, and an OSV entry as jsonb, in bytes. */
#define P440_MAX_RANGE_TEXT 1048576
#define P440_MAX_OSV_ENTRY 16777216
#define P440_MAX_OSV_ITEMS 100000 /* its versions, ranges and events */

typedef enum P440ErrorKind
{
	P440_SYNTAX,
	P440_VERSION_TOO_LONG,
	P440_SPECIFIER_TOO_LONG,
	P440_LINE_TOO_LONG,
	P440_MARKER_TOO_LONG,
	P440_FILENAME_TOO_LONG,
	P440_PROJECT_TOO_LONG,
	P440_TOO_MANY_TAGS,
	P440_RANGE_TOO_LONG,
	P440_OSV_TOO_LONG,
	P440_OSV_TOO_MANY
} P440ErrorKind;

typedef struct P440Error
{
	P440ErrorKind kind;
	const char *at;     /* P440_SYNTAX: the first byte that does not fit */
	const char *reason; /* P440_SYNTAX: a sentence, or NULL */
	const char *until;  /* P440_SYNTAX: the end of what does not fit, or NULL */
} P440Error;

/* These return false, for the parser to return in turn. */
static inline bool
p440_unexpected(P440Error *error, const char *at, const char *reason)
{
	*error = (P440Error){P440_SYNTAX, at, reason, NULL};
	return false;
}

static inline bool
p440_unexpected_text(P440Error *error, P440Span text, const char *reason)
{
	*error = (P440Error){P440_SYNTAX, text.start, reason, text.end};
	return false;
}

static inline bool
p440_too_long(P440Error *error, P440ErrorKind kind)
{
	*error = (P440Error){kind, NULL, NULL, NULL};
	return false;
}

#endif /* P440_ERROR_H */
