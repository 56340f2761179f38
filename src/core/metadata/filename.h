/*
 * filename.h
 *	  The names of wheels, source archives and eggs.
 */
#ifndef P440_FILENAME_H
#define P440_FILENAME_H

#include "core/version/version.h"

/* The spans point into the file name, and are empty for parts that it lacks. */
typedef struct P440Filename
{
	P440Span name; /* as written */
	P440Key version;
	const char *kind;
	P440Span build;
	P440Span tag_sets[3]; /* interpreters, ABIs and platforms, with dots */
	size_t tag_count;     /* repeats included */
} P440Filename;

/* "project" may be NULL. */
extern bool p440_filename_parse(P440Span text, const P440Span *project,
								P440Filename *result, P440Error *error);

/* A wheel's: distinct, sorted and in lower case, in one p440_alloc() block. */
extern P440Span *p440_filename_tags(const P440Filename *file, size_t *count);

#endif /* P440_FILENAME_H */
