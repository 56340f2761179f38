/*
 * tags.c
 *	  Each pair of an interpreter and an ABI goes with all the platforms in
 *turn. For CPython 3.12 the pairs are:
 *
 *	  cp312-cp312  cp312-abi3  cp312-none  cp311-abi3 ... cp32-abi3
 *	  py312-none  py3-none  py311-none ... py30-none
 *
 * Then cp312-none and the second line come again, with the platform "any".
 */
#include "tags.h"

#include "core/base/buffer.h"
#include "core/base/host.h"
#include "platforms.h"

#define NO_MINOR (-1)

typedef struct List
{
	P440Writer *out;
	size_t count;
	P440Span platforms;
} List;

static void
add(List *list, const char *interpreter, P440Level python, P440Span abi)
{
	char pair[sizeof("graalpy9999--") + P440_MAX_TAG_PART];
	P440Writer start = P440_WRITER(pair);

	p440_check_cancel();
	p440_put_string(&start, interpreter);
	p440_put_unsigned(&start, (size_t) python.major);
	if (python.minor != NO_MINOR)
		p440_put_unsigned(&start, (size_t) python.minor);
	p440_put(&start, '-');
	p440_put_span(&start, abi);
	p440_put(&start, '-');

	for (P440Span rest = list->platforms;
		 !p440_is_empty(rest) && ++list->count <= P440_MAX_MACHINE_TAGS;)
	{
		const char *platform = p440_take_until(&rest, '\0').start;

		p440_append(list->out, p440_written(&start));
		p440_append(list->out, (P440Span){platform, rest.start});
	}
}

static void
add_without_abi(List *list, const char *interpreter, P440Level python)
{
	add(list, interpreter, python, p440_cstring("none"));
}

static void
add_cpython(List *list, const P440Machine *machine)
{
	P440Level python = machine->python;
	P440Span abi = p440_cstring(machine->abi);
	P440Span stable =
		p440_cstring(machine->is_free_threaded ? "abi3t" : "abi3");
	bool has_stable_abi = !p440_is_before(python, 3, 2);

	add(list, "cp", python, abi);

	/* From 3.8 a debug build, whose last flag is "d", loads plain modules. */
	if (machine->is_debug && !p440_is_before(python, 3, 8))
		add(list, "cp", python, (P440Span){abi.start, abi.end - 1});
	if (has_stable_abi)
		add(list, "cp", python, stable);
	add_without_abi(list, "cp", python);
	while (has_stable_abi && --python.minor >= 2)
		add(list, "cp", python, stable);
}

static void
add_pure_python(List *list, P440Level python)
{
	add_without_abi(list, "py", python);
	add_without_abi(list, "py", (P440Level){python.major, NO_MINOR});
	while (--python.minor >= 0)
		add_without_abi(list, "py", python);
}

bool
p440_machine_tags(const P440Machine *machine, P440Writer *out)
{
	P440Writer platforms = {NULL, 0, 0};
	List list = {.out = out};

	p440_reserve(&platforms, 0);
	p440_platforms_list(&machine->platform, &platforms);
	list.platforms = p440_written(&platforms);
	if (machine->interpreter == P440_CPYTHON)
		add_cpython(&list, machine);
	else
	{
		const char *name = machine->interpreter == P440_PYPY ? "pp" : "graalpy";

		add(&list, name, machine->python, p440_cstring(machine->abi));
		add_without_abi(&list, name, machine->python);
	}
	add_pure_python(&list, machine->python);
	p440_discard(&platforms);

	list.platforms = p440_span("any", sizeof("any"));
	if (machine->interpreter == P440_CPYTHON)
		add_without_abi(&list, "cp", machine->python);
	else if (machine->interpreter == P440_PYPY)
		add_without_abi(&list, "pp", (P440Level){3, NO_MINOR});
	add_pure_python(&list, machine->python);
	return list.count <= P440_MAX_MACHINE_TAGS;
}
