/*
 * machine.c
 *	  Reading the three parts of a machine, with XY for the Python's numbers:
 *
 *	  platform = family "_" major "_" minor "_" architecture
 *	           | "android_" level "_" architecture
 *	           | alias "_" architecture | any other word
 *	  abi      = "cp" XY ["t"] ["d"] ["m"] ["u"]
 *	           | "pypy" XY "_pp" number | "pypy" ["3"] "_" number
 *	           | "graalpy" release "_" XY "_" mode
 *
 * A slip in a platform that has levels is refused.  Taken for some other
 * platform, it would find no wheel and give no sign of why.
 */
#include "machine.h"

static const struct
{
	const char *prefix;
	P440Level level;
} aliases[] = {
	{"manylinux1_", {2, 5}},
	{"manylinux2010_", {2, 12}},
	{"manylinux2014_", {2, 17}},
};

static const struct
{
	const char *prefix;
	P440Family family;
	int numbers;
} families[] = {
	{"manylinux", P440_MANYLINUX, 2},
	{"musllinux", P440_MUSLLINUX, 2},
	{"macosx", P440_MACOS, 2},
	{"ios", P440_IOS, 2},
	{"android", P440_ANDROID, 1},
	{"linux_", P440_LINUX, 0},
	{"win_", P440_WINDOWS, 0},
	{"win32", P440_WINDOWS, 0},
	{"pyemscripten_", P440_EMSCRIPTEN, 0},
	{"pyodide_", P440_EMSCRIPTEN, 0},
	{"emscripten_", P440_EMSCRIPTEN, 0},
};

/* Other systems' and tools' names for an architecture, which no wheel has. */
static const struct
{
	P440Family family;
	const char *architecture;
	const char *reason;
} misnomers[] = {
	{P440_MANYLINUX, "arm64", "On Linux that architecture is aarch64."},
	{P440_MUSLLINUX, "arm64", "On Linux that architecture is aarch64."},
	{P440_MANYLINUX, "amd64", "On Linux that architecture is x86_64."},
	{P440_MUSLLINUX, "amd64", "On Linux that architecture is x86_64."},
	{P440_MACOS, "aarch64", "On macOS that architecture is arm64."},
	{P440_MACOS, "amd64", "On macOS that architecture is x86_64."},
	{P440_ANDROID, "arm64", "On Android that architecture is arm64_v8a."},
	{P440_ANDROID, "aarch64", "On Android that architecture is arm64_v8a."},
	{P440_ANDROID, "amd64", "On Android that architecture is x86_64."},
};

const char *
p440_manylinux_alias(P440Level level)
{
	for (size_t i = 0; i < P440_LENGTHOF(aliases); i++)
		if (aliases[i].level.major == level.major &&
			aliases[i].level.minor == level.minor)
			return aliases[i].prefix;
	return NULL;
}

static bool
is_in_tag(char c)
{
	return p440_is_alnum(c) || c == '_';
}

static void
copy_in_lower_case(char *out, P440Span text)
{
	while (!p440_is_empty(text))
		*out++ = p440_lower(*text.start++);
	*out = '\0';
}

/* Any number past the limit is read as one that is just a little past it. */
static bool
scan_number(P440Span *in, int *number)
{
	P440Span digits = p440_take(in, p440_is_digit);

	*number = 0;
	for (const char *at = digits.start;
		 at < digits.end && *number <= P440_MAX_LEVEL; at++)
		*number = *number * 10 + (*at - '0');
	return !p440_is_empty(digits);
}

static bool
is_too_high(P440Level level)
{
	return level.major > P440_MAX_LEVEL || level.minor > P440_MAX_LEVEL;
}

static bool
scan_level(P440Span *in, int numbers, P440Level *level, P440Error *error)
{
	if (p440_accept(in, '_') && scan_number(in, &level->major) &&
		(numbers == 1 ||
		 (p440_accept(in, '_') && scan_number(in, &level->minor))) &&
		p440_accept(in, '_'))
		return true;
	return p440_unexpected(
		error, in->start,
		numbers == 1
			? "This platform has an API level, then an architecture."
			: "This platform has a version of two numbers, then an architecture.");
}

/* Read all that comes before the architecture. */
static bool
scan_family(P440Span *in, P440Platform *platform, P440Error *error)
{
	platform->family = P440_MANYLINUX;
	for (size_t i = 0; i < P440_LENGTHOF(aliases); i++)
	{
		platform->level = aliases[i].level;
		if (p440_accept_word(in, aliases[i].prefix))
			return true;
	}

	platform->level = (P440Level){0, 0};
	for (size_t i = 0; i < P440_LENGTHOF(families); i++)
	{
		platform->family = families[i].family;
		if (p440_accept_word(in, families[i].prefix))
			return families[i].numbers == 0 ||
				   scan_level(in, families[i].numbers, &platform->level, error);
	}
	platform->family = P440_OTHER_FAMILY;
	return true;
}

static bool
read_platform(P440Span text, P440Platform *platform, P440Error *error)
{
	P440Span in = text;

	if (p440_is_empty(p440_take(&in, is_in_tag)) || !p440_is_empty(in))
		return p440_unexpected(
			error, in.start,
			"A platform is one tag of letters, digits and underscores.");
	in = text;
	if (!scan_family(&in, platform, error))
		return false;
	if (platform->family < P440_LINUX && !p440_is_letter(p440_peek(&in, 0)))
		return p440_unexpected(error, in.start, "Expected an architecture.");
	copy_in_lower_case(platform->tag, text);
	copy_in_lower_case(platform->architecture, in);
	for (size_t i = 0; i < P440_LENGTHOF(misnomers); i++)
		if (misnomers[i].family == platform->family &&
			strcmp(misnomers[i].architecture, platform->architecture) == 0)
			return p440_unexpected(error, in.start, misnomers[i].reason);
	return true;
}

static int
python_number(const P440Parts *version, size_t index)
{
	char digits[8];
	P440Writer out = P440_WRITER(digits);
	P440Span in;
	int number;

	p440_number_print(&out, p440_release_number(version, index));
	in = p440_written(&out);
	scan_number(&in, &number);
	return number;
}

static void
put_numbers(P440Writer *out, P440Level python)
{
	p440_put_unsigned(out, (size_t) python.major);
	p440_put_unsigned(out, (size_t) python.minor);
}

static bool
are_numbers_of(P440Span digits, P440Level python)
{
	char expected[8];
	P440Writer out = P440_WRITER(expected);

	put_numbers(&out, python);
	return p440_same_text(digits, p440_written(&out));
}

/* Before 3.3, the builds for Windows and macOS had narrow characters. */
static void
assume_usual_abi(P440Machine *machine)
{
	P440Writer out = P440_WRITER(machine->abi);
	P440Family family = machine->platform.family;

	p440_put_string(&out, "cp");
	put_numbers(&out, machine->python);
	if (p440_is_before(machine->python, 3, 8))
		p440_put(&out, 'm');
	if (p440_is_before(machine->python, 3, 3) && family != P440_WINDOWS &&
		family != P440_MACOS)
		p440_put(&out, 'u');
	p440_put(&out, '\0');
}

/* These three return whether it is an ABI, and say if it is this Python's. */
static bool
scan_cpython_abi(P440Span *in, P440Machine *machine, bool *fits)
{
	P440Span digits = p440_take(in, p440_is_digit);

	machine->interpreter = P440_CPYTHON;
	machine->is_free_threaded = p440_accept(in, 't');
	machine->is_debug = p440_accept(in, 'd');
	*fits =
		are_numbers_of(digits, machine->python) &&
		!(machine->is_free_threaded && p440_is_before(machine->python, 3, 13));
	if (p440_accept(in, 'm') && !p440_is_before(machine->python, 3, 8))
		*fits = false;
	if (p440_accept(in, 'u') && !p440_is_before(machine->python, 3, 3))
		*fits = false;
	return !p440_is_empty(digits);
}

static bool
scan_pypy_abi(P440Span *in, P440Machine *machine, bool *fits)
{
	P440Span digits = p440_take(in, p440_is_digit);

	machine->interpreter = P440_PYPY;
	if (p440_length(digits) > 1)
		*fits = are_numbers_of(digits, machine->python);
	else
		*fits = p440_is_text(digits, machine->python.major == 2 ? "" : "3");
	return p440_accept_text(in, p440_length(digits) > 1 ? "_pp" : "_") &&
		   !p440_is_empty(p440_take(in, p440_is_digit));
}

static bool
scan_graalpy_abi(P440Span *in, P440Machine *machine, bool *fits)
{
	machine->interpreter = P440_GRAALPY;
	if (p440_is_empty(p440_take(in, p440_is_alnum)) || !p440_accept(in, '_'))
		return false;
	*fits = are_numbers_of(p440_take(in, p440_is_digit), machine->python);
	return p440_accept(in, '_') && !p440_is_empty(p440_take(in, p440_is_alnum));
}

static P440MachineFault
read_abi(P440Span text, P440Machine *machine)
{
	P440Span in = p440_span(machine->abi, p440_length(text));
	bool is_known = false;
	bool fits = false;

	copy_in_lower_case(machine->abi, text);
	if (p440_accept_text(&in, "cp"))
		is_known = scan_cpython_abi(&in, machine, &fits);
	else if (p440_accept_text(&in, "pypy"))
		is_known = scan_pypy_abi(&in, machine, &fits);
	else if (p440_accept_text(&in, "graalpy"))
		is_known = scan_graalpy_abi(&in, machine, &fits);
	if (!is_known || !p440_is_empty(in))
		return P440_UNKNOWN_ABI;
	return fits ? P440_NO_FAULT : P440_ABI_OF_ANOTHER_PYTHON;
}

P440MachineFault
p440_machine_read(P440Parts python, P440Span platform, const P440Span *abi,
				  P440Machine *machine, P440Error *error)
{
	size_t numbers = p440_release_count(&python);

	memset(machine, 0, sizeof(*machine));
	machine->version = python;
	machine->python.major = python_number(&python, 0);
	machine->python.minor = python_number(&python, 1);
	machine->interpreter = P440_CPYTHON;
	if (numbers < 2 || numbers > 3 || python.release != python.start)
		return P440_BAD_PYTHON;
	if (p440_length(platform) > P440_MAX_TAG_PART ||
		(abi != NULL && p440_length(*abi) > P440_MAX_TAG_PART))
		return P440_PART_TOO_LONG;
	if (!read_platform(platform, &machine->platform, error))
		return P440_BAD_PLATFORM;
	if (is_too_high(machine->python) || is_too_high(machine->platform.level))
		return P440_LEVEL_TOO_HIGH;
	if (abi != NULL)
		return read_abi(*abi, machine);
	assume_usual_abi(machine);
	return P440_NO_FAULT;
}
