/*
 * simplify.h
 *	  A specifier without the clauses that the others imply.
 */
#ifndef P440_SIMPLIFY_H
#define P440_SIMPLIFY_H

#include "specifier.h"

/*
 * The result, from p440_alloc(), has the same members, the same pin and the
 * same P440_FLAG_PRERELEASES.  Without any one of its clauses it would not.
 */
extern P440Specifier p440_specifier_simplify(P440Specifier specifier);

#endif /* P440_SIMPLIFY_H */
