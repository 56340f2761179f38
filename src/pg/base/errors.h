/*
 * errors.h
 *	  Reporting what the core refused.
 */
#ifndef PEP440_ERRORS_H
#define PEP440_ERRORS_H

#include "nodes/nodes.h"

#include "core/base/error.h"

typedef enum Pep440Input
{
	PEP440_VERSION_INPUT,
	PEP440_SPECIFIER_INPUT,
	PEP440_REQUIREMENT_INPUT,
	PEP440_MARKER_INPUT,
	PEP440_FILENAME_INPUT,
	PEP440_RANGE_INPUT
} Pep440Input;

/* These return only if "escontext" asks for soft errors. */
extern void pep440_report(Node *escontext, Pep440Input input, P440Span text,
						  const P440Error *error);
extern void pep440_report_too_long(Node *escontext, P440ErrorKind kind);

/* As much of a text as a message should repeat, which is this many bytes. */
#define PEP440_ECHO_LIMIT 200
extern char *pep440_echo(P440Span text);

/* A text argument.  One that is past the limit is refused, and not fetched. */
extern P440Span pep440_limited_text(Datum datum, P440ErrorKind too_long);

#endif /* PEP440_ERRORS_H */
