/*
 * check.h
 *	  What the C test programs share.  Each prints "ok NAME" for a test that
 *	  passes and "not ok NAME" for one that does not, which run.sh counts.
 */
#ifndef CHECK_H
#define CHECK_H

#include <stdbool.h>
#include <stdio.h>

static int failed_checks;

static inline void
check_failed(const char *file, int line, const char *condition)
{
	printf("# %s:%d: %s\n", file, line, condition);
	failed_checks++;
}

#define CHECK(condition)                                                       \
	((condition) ? (void) 0 : check_failed(__FILE__, __LINE__, #condition))

static inline void
run_test(const char *name, void (*test)(void))
{
	int before = failed_checks;

	test();
	printf("%s %s\n", failed_checks == before ? "ok" : "not ok", name);
	(void) fflush(stdout);
}

#define RUN(test) run_test(#test, test)

#endif /* CHECK_H */
