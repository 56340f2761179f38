/*
 * marker.h
 *	  Environment markers.
 */
#ifndef P440_MARKER_H
#define P440_MARKER_H

#include "core/base/error.h"

/* Check the syntax of an environment marker that runs to the end of "in". */
extern bool p440_marker_check(P440Span in, P440Error *error);

#endif /* P440_MARKER_H */
