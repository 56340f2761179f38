/*
 * environment.c
 *	  The names of variables, and what packaging does to their values first.
 */
#include "environment.h"

#include "core/base/buffer.h"
#include "core/base/host.h"
#include "name.h"

#define NAME(string)                                                           \
	{                                                                          \
		(string), sizeof(string) - 1                                           \
	}

typedef struct Name
{
	const char *text;
	size_t length;
} Name;

/* clang-format off */
static const Name names[P440_NO_VARIABLE] = {
	[P440_PYTHON_VERSION] = NAME("python_version"),
	[P440_PYTHON_FULL_VERSION] = NAME("python_full_version"),
	[P440_IMPLEMENTATION_VERSION] = NAME("implementation_version"),
	[P440_PLATFORM_RELEASE] = NAME("platform_release"),
	[P440_SYS_PLATFORM] = NAME("sys_platform"),
	[P440_OS_NAME] = NAME("os_name"),
	[P440_PLATFORM_SYSTEM] = NAME("platform_system"),
	[P440_PLATFORM_MACHINE] = NAME("platform_machine"),
	[P440_PLATFORM_VERSION] = NAME("platform_version"),
	[P440_PLATFORM_PYTHON_IMPLEMENTATION] = NAME("platform_python_implementation"),
	[P440_IMPLEMENTATION_NAME] = NAME("implementation_name"),
	[P440_EXTRAS] = NAME("extras"),
	[P440_DEPENDENCY_GROUPS] = NAME("dependency_groups"),
	[P440_EXTRA] = NAME("extra"),
};
/* clang-format on */

/* These predate PEP 508, and packaging still reads them. */
static const struct
{
	const char *word;
	P440Variable variable;
} old_names[] = {
	{"os.name", P440_OS_NAME},
	{"sys.platform", P440_SYS_PLATFORM},
	{"platform.version", P440_PLATFORM_VERSION},
	{"platform.machine", P440_PLATFORM_MACHINE},
	{"platform.python_implementation", P440_PLATFORM_PYTHON_IMPLEMENTATION},
	{"python_implementation", P440_PLATFORM_PYTHON_IMPLEMENTATION},
};

const char *
p440_variable_name(P440Variable variable)
{
	return names[variable].text;
}

P440Variable
p440_variable_named(P440Span name)
{
	P440Variable variable = 0;

	while (variable < P440_NO_VARIABLE &&
		   !p440_same_text(
			   name, p440_span(names[variable].text, names[variable].length)))
		variable++;
	return variable;
}

P440Variable
p440_variable_spelled(P440Span word)
{
	P440Variable variable = p440_variable_named(word);

	for (size_t i = 0;
		 variable == P440_NO_VARIABLE && i < P440_LENGTHOF(old_names); i++)
		if (p440_is_text(word, old_names[i].word))
			variable = old_names[i].variable;
	return variable;
}

void
p440_names_add(P440Names *set, P440Span name)
{
	p440_check_cancel();
	p440_reserve(&set->text, p440_length(name) + 1);
	p440_name_normalize(&set->text, name);
	p440_put(&set->text, '\0');
}

P440Span
p440_names_text(const P440Names *set)
{
	return set->text.length > 0 ? p440_written(&set->text) : p440_cstring("");
}

void
p440_environment_set(P440Environment *environment, P440Variable variable,
					 P440Span text)
{
	environment->values[variable].is_known = true;
	p440_append(&environment->values[variable].text, text);
}

P440Names *
p440_environment_start_set(P440Environment *environment, P440Variable variable)
{
	environment->values[variable].is_known = true;
	return &environment->values[variable].names;
}

void
p440_environment_finish(P440Environment *environment)
{
	P440Writer *full = &environment->values[P440_PYTHON_FULL_VERSION].text;
	P440Span rest;

	if (full->length == 0)
		return;

	/* An untagged build of Python calls itself 3.11.0+, which is no version. */
	if (full->data[full->length - 1] == '+')
		p440_append(full, p440_cstring("local"));

	rest = p440_written(full);
	if (!environment->values[P440_PYTHON_VERSION].is_known &&
		!p440_is_empty(p440_take(&rest, p440_is_digit)) &&
		p440_accept(&rest, '.') &&
		!p440_is_empty(p440_take(&rest, p440_is_digit)))
		p440_environment_set(environment, P440_PYTHON_VERSION,
							 (P440Span){full->data, rest.start});
}
