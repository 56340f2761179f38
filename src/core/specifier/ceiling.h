/*
 * ceiling.h
 *	  The least version that can be stored at or above a cut.
 *
 * The size limit makes the versions finite, so even a cut that has no least
 * version above it in PEP 440 has one here.  That for ">1" is 1.0.0...0.1, with
 * as many zeros as fit.
 */
#ifndef P440_CEILING_H
#define P440_CEILING_H

#include "interval.h"

/*
 * Raise a cut to that version, or return false if there is none.  It must not
 * be a BEFORE_LOCALS cut, which is exact as an exclusive bound.
 */
extern bool p440_cut_ceiling(P440Key *cut);

#endif /* P440_CEILING_H */
