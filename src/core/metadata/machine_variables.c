/*
 * machine_variables.c
 *	  What a machine says about the variables of markers.  A variable is left
 *	  out if two machines with the same tags can differ in it.
 */
#include "machine.h"

/* clang-format off */
static const struct
{
	const char *name;
	const char *shown;
} interpreters[] = {
	[P440_CPYTHON] = {"cpython", "CPython"},
	[P440_PYPY] = {"pypy", "PyPy"},
	[P440_GRAALPY] = {"graalpy", "GraalVM"},
};

typedef struct System
{
	const char *os_name;
	const char *sys_platform;
	const char *platform_system;
} System;

static const System systems[] = {
	[P440_MACOS] = {"posix", "darwin", "Darwin"},
	[P440_IOS] = {"posix", "ios", NULL}, /* iOS or iPadOS */
	[P440_ANDROID] = {"posix", "android", "Android"},
	[P440_LINUX] = {"posix", "linux", "Linux"},
	[P440_WINDOWS] = {"nt", "win32", "Windows"},
	[P440_EMSCRIPTEN] = {"posix", "emscripten", "Emscripten"},
	[P440_OTHER_FAMILY] = {NULL, NULL, NULL},
};

/*
 * A 32-bit Python may be on a 64-bit system, and then names that.  So does one
 * on Linux whose architecture is i686 or armv8l.  An iPhone names its model.
 */
static const struct
{
	P440Family family;
	const char *architecture;
	const char *platform_machine;
} processors[] = {
	{P440_LINUX, "i686", NULL},
	{P440_LINUX, "armv8l", NULL},
	{P440_MACOS, "arm64", "arm64"},
	{P440_MACOS, "x86_64", "x86_64"},
	{P440_ANDROID, "arm64_v8a", "aarch64"},
	{P440_ANDROID, "x86_64", "x86_64"},
	{P440_WINDOWS, "amd64", "AMD64"},
	{P440_WINDOWS, "arm64", "ARM64"},
};
/* clang-format on */

static void
set(P440Environment *environment, P440Variable variable, const char *value)
{
	if (value != NULL)
		p440_environment_set(environment, variable, p440_cstring(value));
}

static const char *
processor_of(P440Family family, const char *architecture)
{
	for (size_t i = 0; i < P440_LENGTHOF(processors); i++)
		if (processors[i].family == family &&
			strcmp(processors[i].architecture, architecture) == 0)
			return processors[i].platform_machine;
	if (family == P440_EMSCRIPTEN && strstr(architecture, "wasm32") != NULL)
		return "wasm32";
	return family == P440_LINUX && *architecture != '\0' ? architecture : NULL;
}

static void
describe_system(const P440Machine *machine, P440Environment *environment)
{
	P440Family family = machine->platform.family;
	System system;

	if (family == P440_MANYLINUX || family == P440_MUSLLINUX)
		family = P440_LINUX;
	system = systems[family];
	if (family == P440_LINUX && p440_is_before(machine->python, 3, 3))
		system.sys_platform = "linux2";

	/* Before Python took these two in, each port had names of its own. */
	if ((family == P440_IOS || family == P440_ANDROID) &&
		p440_is_before(machine->python, 3, 13))
		system.sys_platform = system.platform_system = NULL;

	set(environment, P440_OS_NAME, system.os_name);
	set(environment, P440_SYS_PLATFORM, system.sys_platform);
	set(environment, P440_PLATFORM_SYSTEM, system.platform_system);
	set(environment, P440_PLATFORM_MACHINE,
		processor_of(family, machine->platform.architecture));
}

static void
describe_full_version(const P440Machine *machine, P440Environment *environment)
{
	const P440Parts *version = &machine->version;
	char text[P440_MAX_VERSION];
	P440Writer out = P440_WRITER(text);

	/* With three numbers, a key has a single END. */
	p440_version_print(&out, version->start,
					   (size_t) (version->end - version->start) + 1);
	p440_environment_set(environment, P440_PYTHON_FULL_VERSION,
						 p440_written(&out));
	if (machine->interpreter != P440_CPYTHON)
		return;

	/* packaging spells this one with the first letter of "candidate". */
	out.length = 0;
	p440_release_print(&out, version, 3);
	if (p440_has_pre(version))
	{
		p440_put_string(&out, *version->pre == P440_TAG_RC
								  ? "c"
								  : p440_phase_name(*version->pre));
		p440_number_print(&out, version->pre + 1);
	}
	p440_environment_set(environment, P440_IMPLEMENTATION_VERSION,
						 p440_written(&out));
}

void
p440_machine_describe(const P440Machine *machine, P440Environment *environment)
{
	char series[8];
	P440Writer out = P440_WRITER(series);

	p440_put_unsigned(&out, (size_t) machine->python.major);
	p440_put(&out, '.');
	p440_put_unsigned(&out, (size_t) machine->python.minor);
	p440_environment_set(environment, P440_PYTHON_VERSION, p440_written(&out));
	if (p440_release_count(&machine->version) == 3)
		describe_full_version(machine, environment);

	set(environment, P440_IMPLEMENTATION_NAME,
		interpreters[machine->interpreter].name);
	set(environment, P440_PLATFORM_PYTHON_IMPLEMENTATION,
		interpreters[machine->interpreter].shown);
	describe_system(machine, environment);
}
