/*
 * machine.h
 *	  A machine: a Python, its best platform tag and its ABI tag.
 */
#ifndef P440_MACHINE_H
#define P440_MACHINE_H

#include "core/version/version.h"
#include "environment.h"

#define P440_MAX_TAG_PART 64 /* a platform or an ABI, in bytes */
#define P440_MAX_LEVEL 99    /* a number that tags count down from */
#define P440_MAX_MACHINE_TAGS 50000

typedef enum P440Interpreter
{
	P440_CPYTHON,
	P440_PYPY,
	P440_GRAALPY
} P440Interpreter;

typedef enum P440Family
{
	P440_MANYLINUX,
	P440_MUSLLINUX,
	P440_MACOS,
	P440_IOS,
	P440_ANDROID,

	/* These have no levels. */
	P440_LINUX,
	P440_WINDOWS,
	P440_EMSCRIPTEN,
	P440_OTHER_FAMILY
} P440Family;

/* The version of a Python, a C library or a system. */
typedef struct P440Level
{
	int major;
	int minor;
} P440Level;

/* Its strings are in lower case. */
typedef struct P440Platform
{
	char tag[P440_MAX_TAG_PART + 1];
	P440Family family;
	P440Level level;
	char architecture[P440_MAX_TAG_PART + 1];
} P440Platform;

typedef struct P440Machine
{
	P440Parts version; /* of the caller's key */
	P440Level python;
	P440Platform platform;
	P440Interpreter interpreter;
	char abi[P440_MAX_TAG_PART + 1];
	bool is_free_threaded;
	bool is_debug;
} P440Machine;

typedef enum P440MachineFault
{
	P440_NO_FAULT,
	P440_BAD_PYTHON,
	P440_BAD_PLATFORM, /* with a P440Error */
	P440_UNKNOWN_ABI,
	P440_ABI_OF_ANOTHER_PYTHON,
	P440_PART_TOO_LONG,
	P440_LEVEL_TOO_HIGH
} P440MachineFault;

/* "abi" is NULL for CPython's usual one.  Bytes that are not used are zero. */
extern P440MachineFault p440_machine_read(P440Parts python, P440Span platform,
										  const P440Span *abi,
										  P440Machine *machine,
										  P440Error *error);

/* Set the variables of markers that the machine decides. */
extern void p440_machine_describe(const P440Machine *machine,
								  P440Environment *environment);

static inline bool
p440_is_before(P440Level level, int major, int minor)
{
	return level.major < major || (level.major == major && level.minor < minor);
}

/* The old name of a level of manylinux, as in "manylinux2014_", or NULL. */
extern const char *p440_manylinux_alias(P440Level level);

#endif /* P440_MACHINE_H */
