/*
 * rivals.h
 *	  Whether an index is better left without the bounds of a match.
 */
#ifndef PEP440_RIVALS_H
#define PEP440_RIVALS_H

#include "nodes/supportnodes.h"

/*
 * True if the planner cannot know the operand's value, and another index of the
 * table is likely to find far fewer rows than the bounds would in this one.
 */
extern bool pep440_has_rival(const SupportRequestIndexCondition *request,
							 Expr *indexed, Expr *operand);

#endif /* PEP440_RIVALS_H */
