/*
 * pattern.h
 *	  The small pattern language that repairs and translations are written in.
 *	  Matching ignores case and never backtracks, so it takes linear time.
 *
 *	  #       digits, captured
 *	  ?       digits or nothing, captured
 *	  @       one letter, captured as its place in the alphabet
 *	  %       a commit hash: six or more hex digits, not all decimal
 *	  ~       any run of ". - _ ~" and spaces, or nothing
 *	  (a|b)   the first of these that is not followed by more of the same word
 *	  /       no letter or digit follows
 *	  $       nothing follows
 *
 * Any other character stands for itself.  In a replacement, each # is the next
 * capture.
 */
#ifndef P440_PATTERN_H
#define P440_PATTERN_H

#include "text.h"

/* Read "pattern" if it is next. */
extern bool p440_pattern_accept(P440Span *in, const char *pattern);

/* The same, and then write "replacement". */
extern bool p440_pattern_rewrite(P440Span *in, const char *pattern,
								 const char *replacement, P440Writer *out);

/* Write the letters and digits of "text" as a local label, if it has any. */
extern void p440_put_as_local(P440Writer *out, P440Span text);

#endif /* P440_PATTERN_H */
