/*
 * requirement.h
 *	  Requirement lines as in Requires-Dist.
 */
#ifndef P440_REQUIREMENT_H
#define P440_REQUIREMENT_H

#include "core/specifier/specifier.h"

/* The spans point into the line, and are empty for parts that it lacks. */
typedef struct P440Requirement
{
	P440Span name;
	P440Span extras;         /* between the brackets: see p440_next_extra() */
	P440Specifier specifier; /* from p440_alloc() */
	P440Span url;
	P440Span marker;
} P440Requirement;

extern bool p440_requirement_parse(P440Span line, P440Requirement *result,
								   P440Error *error);

/* Read the next name from a requirement's extras.  Empty after the last. */
extern P440Span p440_next_extra(P440Span *extras);

/*
 * Append to a buffer a valid line, or the line with its specifier repaired.
 * Only the specifier goes through "as_utf8": the rest keeps its bytes.
 */
extern bool p440_requirement_suggest(P440Span line,
									 P440Span (*as_utf8)(P440Span),
									 P440Writer *out);

#endif /* P440_REQUIREMENT_H */
