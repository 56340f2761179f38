/*
 * environment.h
 *	  The variables of markers, and the values that are known for them.
 */
#ifndef P440_ENVIRONMENT_H
#define P440_ENVIRONMENT_H

#include "core/base/text.h"

typedef enum P440Variable
{
	/* These are compared as versions where that is possible. */
	P440_PYTHON_VERSION,
	P440_PYTHON_FULL_VERSION,
	P440_IMPLEMENTATION_VERSION,
	P440_PLATFORM_RELEASE,

	P440_SYS_PLATFORM,
	P440_OS_NAME,
	P440_PLATFORM_SYSTEM,
	P440_PLATFORM_MACHINE,
	P440_PLATFORM_VERSION,
	P440_PLATFORM_PYTHON_IMPLEMENTATION,
	P440_IMPLEMENTATION_NAME,

	/* Sets of names. */
	P440_EXTRAS,
	P440_DEPENDENCY_GROUPS,

	/* This takes each requested extra in turn, or else the environment's. */
	P440_EXTRA,
	P440_NO_VARIABLE
} P440Variable;

/* Normalized names.  It starts as all zeros, and grows with p440_alloc(). */
typedef struct P440Names
{
	P440Writer text; /* each ends with NUL */
} P440Names;

typedef struct P440Value
{
	bool is_known;
	P440Writer text;
	P440Names names;
} P440Value;

typedef enum P440ExtraKind
{
	P440_ONE_EXTRA, /* or none, which is the empty string */
	P440_SET_OF_EXTRAS,
	P440_UNKNOWN_EXTRA
} P440ExtraKind;

/* It starts as all zeros, which is to know nothing and to have no extra. */
typedef struct P440Environment
{
	bool is_utf8; /* as are the markers; else only ASCII is certain */
	P440Value values[P440_EXTRA];
	P440ExtraKind extra_kind;
	P440Names extra;
} P440Environment;

static inline bool
p440_holds_version(P440Variable variable)
{
	return variable <= P440_PLATFORM_RELEASE;
}

static inline bool
p440_holds_set(P440Variable variable)
{
	return variable == P440_EXTRAS || variable == P440_DEPENDENCY_GROUPS;
}

extern const char *p440_variable_name(P440Variable variable);

/* By its name in an environment, and by any name that a marker may use. */
extern P440Variable p440_variable_named(P440Span name);
extern P440Variable p440_variable_spelled(P440Span word);

/* "name" has no NUL. */
extern void p440_names_add(P440Names *names, P440Span name);

/* All of them, for p440_take_until(&all, '\0') to go through. */
extern P440Span p440_names_text(const P440Names *names);

/* The text is copied.  A set takes its names from p440_names_add(). */
extern void p440_environment_set(P440Environment *environment,
								 P440Variable variable, P440Span text);
extern P440Names *p440_environment_start_set(P440Environment *environment,
											 P440Variable variable);

/* Call this after the last value is set. */
extern void p440_environment_finish(P440Environment *environment);

#endif /* P440_ENVIRONMENT_H */
