/*
 * range_text.h
 *	  An advisory's range as text: a vers URI, or comparisons.
 */
#ifndef P440_RANGE_TEXT_H
#define P440_RANGE_TEXT_H

#include "affected.h"

extern bool p440_range_text_parse(P440Affected *affected, P440Span text,
								  P440Error *error);

#endif /* P440_RANGE_TEXT_H */
