/*
 * possible.h
 *	  Whether the missing variables can be given values that make a formula
 *true.
 */
#ifndef P440_POSSIBLE_H
#define P440_POSSIBLE_H

#include "formula.h"

/*
 * False is proved.  True may rest on a question that cannot be reasoned about,
 * or on a limit, after which the formula says that it was cut short.
 *
 * Such questions are an undefined comparison, as of "extras" when that is given
 * as a string; a search in a Python's text, as in "rc" in python_full_version;
 * and platform_release or implementation_version anywhere but on the left of a
 * plain clause.
 */
extern bool p440_is_possible(P440Formula *formula, P440Term term,
							 const P440Environment *environment);

#endif /* P440_POSSIBLE_H */
