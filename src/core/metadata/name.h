/*
 * name.h
 *	  The names of projects and extras.
 */
#ifndef P440_NAME_H
#define P440_NAME_H

#include "core/base/text.h"

/* The PEP 503 form of a name, which is never longer than the name. */
extern void p440_name_normalize(P440Writer *out, P440Span name);

/* Read text that has the normal form of "name", if that is next. */
extern bool p440_name_accept(P440Span *in, P440Span name);

#endif /* P440_NAME_H */
