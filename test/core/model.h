/*
 * model.h
 *	  PEP 440's order done the plain way, to check keys against.
 */
#ifndef MODEL_H
#define MODEL_H

/* Compare two versions in normal form.  Returns -1, 0 or 1. */
extern int model_compare(const char *a, const char *b);

#endif /* MODEL_H */
