/*
 * trials.h
 *	  The few values of a missing variable that are worth trying.
 *
 * A variable has no end of values, but some questions about it tell only a few
 * classes of them apart.  The trials have a member of each class, or else a
 * value that answers yes wherever the class does.  So if no trial makes a
 * formula true, no value does.
 */
#ifndef P440_TRIALS_H
#define P440_TRIALS_H

#include "formula.h"

/*
 * What a question ranges over.  Questions in two domains are weighed apart,
 * even of one variable, which can only make more seem possible.
 */
typedef enum P440Domain
{
	P440_PYTHONS,  /* python_full_version, and python_version with it */
	P440_VERSIONS, /* any version at all */
	P440_TEXTS,
	P440_MEMBERSHIP, /* of one name in a set */
	P440_NO_DOMAIN   /* it cannot be reasoned about */
} P440Domain;

typedef struct P440Trials
{
	P440Evaluation *evaluation;
	P440Formula *formula; /* for its count of steps */
	P440Domain domain;
	const P440Question **questions; /* which are all decided together */
	size_t count;

	/* Returns true to end the trials. */
	bool (*attempt)(const struct P440Trials *trials, P440Span value);
	void *context;
} P440Trials;

extern P440Domain p440_question_domain(P440Evaluation *evaluation,
									   const P440Question *question);

/* Whether one value answers two questions of this domain. */
extern bool p440_decided_together(P440Domain domain, const P440Question *a,
								  const P440Question *b);

/* Returns whether they were ended, by an attempt or by the limit on work. */
extern bool p440_trials_run(const P440Trials *trials);

/* Whether a question holds for a value.  True where that is not known. */
extern bool p440_trial_holds(const P440Trials *trials,
							 const P440Question *question, P440Span value);

#endif /* P440_TRIALS_H */
