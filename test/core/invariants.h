/*
 * invariants.h
 *	  What holds for any input at all.  The property tests call these with
 *	  generated text, and each is a fuzz target.  A breach aborts the program.
 */
#ifndef INVARIANTS_H
#define INVARIANTS_H

#include "core/base/error.h"

/* Each takes three texts, and returns whether the first was valid. */
extern bool check_version(const P440Span *texts);
extern bool check_specifier(const P440Span *texts);
extern bool check_requirement(const P440Span *texts);
extern bool check_repair(const P440Span *texts);
extern bool check_translate(const P440Span *texts);
extern bool check_poetry(const P440Span *texts);
extern bool check_legacy(const P440Span *texts);
extern bool check_marker(const P440Span *texts);
extern bool check_overlap(const P440Span *texts);
extern bool check_machine(const P440Span *texts);
extern bool check_filename(const P440Span *texts);
extern bool check_line_repair(const P440Span *texts);
extern bool check_range(const P440Span *texts);
extern bool check_osv(const P440Span *texts);
extern bool check_cast(const P440Span *texts);

#define INVARIANT_TEXTS 3

/* Call one with copies of exact size, so that a sanitizer sees any overrun. */
extern bool check_copies(bool (*check)(const P440Span *),
						 const P440Span *texts);

/* For the checks themselves. */
#define HOLDS(condition)                                                       \
	((condition) ? (void) 0 : breach(__FILE__, __LINE__, #condition))

extern _Noreturn void breach(const char *file, int line, const char *condition);

/* An error points into the text that it is about. */
extern void check_error(P440Span text, const P440Error *error);

#endif /* INVARIANTS_H */
