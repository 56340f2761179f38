/*
 * marker.h
 *	  Environment markers.
 */
#ifndef P440_MARKER_H
#define P440_MARKER_H

#include "core/base/error.h"
#include "formula.h"

/* Check the syntax of an environment marker that runs to the end of "in". */
extern bool p440_marker_check(P440Span in, P440Error *error);

/*
 * Check it, and find whether it holds for any one of the extras.  A comparison
 * is unknown if its variable is, or if packaging calls it undefined.
 */
extern bool p440_marker_evaluate(P440Span in,
								 const P440Environment *environment,
								 const P440Names *extras, P440Truth *result,
								 P440Error *error);

/*
 * The same, but what depends on missing variables goes into the formula, and a
 * comparison that is unknown for another reason is taken to hold.
 */
extern bool p440_marker_reduce(P440Span in, const P440Environment *environment,
							   const P440Names *extras, P440Formula *formula,
							   P440Term *result, P440Error *error);

/* Check it, and add each name that it compares with "extra". */
extern bool p440_marker_extras(P440Span in, bool is_utf8, P440Names *names,
							   P440Error *error);

#endif /* P440_MARKER_H */
