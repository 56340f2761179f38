/*
 * metadata_invariants.c
 *	  The checks on markers, machines, file names and repairs of lines.
 */
#include "core/base/buffer.h"
#include "core/base/host.h"
#include "core/metadata/filename.h"
#include "core/metadata/marker.h"
#include "core/metadata/possible.h"
#include "core/metadata/requirement.h"
#include "core/metadata/tags.h"
#include "invariants.h"

typedef struct Setting
{
	P440Environment environment;
	P440Names extras;
} Setting;

/* The variables from "first" to before "end" have the value, as has an extra.
 */
static Setting
setting_with(P440Span value, int first, int end)
{
	Setting setting = {.environment.is_utf8 = true};
	P440Environment *environment = &setting.environment;

	value = p440_take_until(&value, '\0');
	p440_names_add(&setting.extras, value);
	p440_names_add(&setting.extras, p440_cstring("a"));
	for (int i = first; i < end; i++)
		if (p440_holds_set(i))
			p440_names_add(p440_environment_start_set(environment, i), value);
		else
			p440_environment_set(environment, i, value);
	p440_environment_finish(environment);
	return setting;
}

static void
discard_setting(Setting *setting)
{
	for (int i = 0; i < P440_EXTRA; i++)
	{
		p440_discard(&setting->environment.values[i].text);
		p440_discard(&setting->environment.values[i].names.text);
	}
	p440_discard(&setting->extras.text);
}

static bool
evaluate(P440Span marker, P440Span value, int known, P440Truth *result)
{
	Setting setting = setting_with(value, 0, known);
	P440Error error;
	bool ok = p440_marker_evaluate(marker, &setting.environment,
								   &setting.extras, result, &error);

	if (!ok)
		check_error(marker, &error);
	discard_setting(&setting);
	return ok;
}

/* Checking and evaluating agree, and to know more changes no answer. */
bool
check_marker(const P440Span *texts)
{
	P440Error error;
	bool valid = p440_marker_check(texts[0], &error);
	P440Truth before = P440_UNKNOWN;

	for (int known = 1; known <= P440_EXTRA; known += 4)
	{
		P440Truth now = P440_UNKNOWN;

		HOLDS(evaluate(texts[0], texts[1], known, &now) == valid);
		HOLDS(!valid || before == P440_UNKNOWN || now == before);
		before = now;
	}
	return valid;
}

/* Unknown if the answer came from a limit. */
static P440Truth
overlap(P440Span a, P440Span b, const Setting *setting)
{
	const P440Environment *environment = &setting->environment;
	P440Formula formula = {.steps = 0};
	P440Term terms[2];
	P440Error error;
	P440Truth result;

	for (int i = 0; i < 2; i++)
		HOLDS(p440_marker_reduce(i == 0 ? a : b, environment, &setting->extras,
								 &formula, &terms[i], &error));
	result = p440_truth(p440_is_possible(
		&formula, p440_both(&formula, terms[0], terms[1]), environment));
	if (formula.is_cut_short && result == P440_TRUE)
		result = P440_UNKNOWN;
	p440_formula_discard(&formula);
	return result;
}

/* Whether two markers hold on a Python, with a value for all else. */
static bool
both_hold(const P440Span *texts, const char *python)
{
	Setting setting =
		setting_with(texts[2], P440_IMPLEMENTATION_VERSION, P440_EXTRA);
	P440Truth truths[2];
	P440Error error;

	p440_environment_set(&setting.environment, P440_PYTHON_FULL_VERSION,
						 p440_cstring(python));
	p440_environment_finish(&setting.environment);
	for (int i = 0; i < 2; i++)
		HOLDS(p440_marker_evaluate(texts[i], &setting.environment,
								   &setting.extras, &truths[i], &error));
	discard_setting(&setting);
	return truths[0] == P440_TRUE && truths[1] == P440_TRUE;
}

/* What is called impossible holds nowhere, whichever marker comes first. */
bool
check_overlap(const P440Span *texts)
{
	static const char *const pythons[] = {"0.0.0a0", "1.0.0", "1.0.1rc1",
										  "2.7.18", "3.10.0"};
	P440Span markers[] = {texts[0], texts[1], texts[2]};
	P440Names named = {{NULL, 0, 0}};
	P440Error error;
	bool valid = p440_marker_check(texts[0], &error);
	Setting setting;
	P440Truth found, swapped;

	HOLDS(p440_marker_extras(texts[0], true, &named, &error) == valid);
	p440_discard(&named.text);
	if (!valid)
		return false;
	if (!p440_marker_check(texts[1], &error))
		markers[1] = texts[0];

	setting = setting_with(texts[2], 0, 0);
	found = overlap(markers[0], markers[1], &setting);
	swapped = overlap(markers[1], markers[0], &setting);
	discard_setting(&setting);
	HOLDS(found == swapped || found == P440_UNKNOWN || swapped == P440_UNKNOWN);
	for (size_t i = 0; found == P440_FALSE && i < P440_LENGTHOF(pythons); i++)
		HOLDS(!both_hold(markers, pythons[i]));
	return true;
}

static bool
is_in_machine_tag(char c)
{
	return p440_is_lowercase(c) || p440_is_digit(c) || c == '_' || c == '-';
}

/* The texts are a platform, a Python and an ABI, which may be empty. */
bool
check_machine(const P440Span *texts)
{
	Setting setting = {.environment.is_utf8 = true};
	P440Writer tags = {NULL, 0, 0};
	P440Key key;
	P440Machine machine;
	P440MachineFault fault;
	P440Error error;

	if (!p440_version_parse(texts[1], &key, &error))
		return false;
	fault = p440_machine_read(p440_key_split(key.bytes, key.length), texts[0],
							  p440_is_empty(texts[2]) ? NULL : &texts[2],
							  &machine, &error);
	if (fault == P440_BAD_PLATFORM)
		check_error(texts[0], &error);
	if (fault != P440_NO_FAULT)
		return false;

	p440_machine_describe(&machine, &setting.environment);
	HOLDS(setting.environment.values[P440_PYTHON_VERSION].is_known);
	discard_setting(&setting);

	p440_machine_tags(&machine, &tags);
	HOLDS(p440_count(p440_written(&tags), '\0') <= P440_MAX_MACHINE_TAGS);
	for (P440Span rest = p440_written(&tags); !p440_is_empty(rest);)
	{
		P440Span tag = p440_take_until(&rest, '\0');

		HOLDS(p440_count(tag, '-') == 2 && p440_all(tag, is_in_machine_tag));
	}
	p440_discard(&tags);
	return true;
}

/* Tags ascend, and a file belongs to the project that it names. */
static bool
is_lowered(char c)
{
	return p440_lower(c) == c;
}

static void
check_tags(const P440Filename *file)
{
	size_t count;
	P440Span *tags = p440_filename_tags(file, &count);

	HOLDS(count > 0 && count <= P440_MAX_TAGS);
	for (size_t i = 0; i < count; i++)
		HOLDS(p440_count(tags[i], '-') == 2 && p440_all(tags[i], is_lowered) &&
			  (i == 0 || p440_span_order(&tags[i - 1], &tags[i]) < 0));
	p440_free(tags);
}

bool
check_filename(const P440Span *texts)
{
	P440Filename file, again;
	P440Error error;

	if (!p440_filename_parse(texts[0], &texts[1], &file, &error))
		check_error(texts[0], &error);
	if (!p440_filename_parse(texts[0], NULL, &file, &error))
	{
		check_error(texts[0], &error);
		return false;
	}
	HOLDS(p440_version_fits(&file.version));

	HOLDS((file.tag_count > 0) == (*file.kind == 'w'));
	if (file.tag_count > 0)
		check_tags(&file);

	if (p440_is_alnum(file.name.end[-1]))
		HOLDS(p440_filename_parse(texts[0], &file.name, &again, &error) &&
			  p440_key_compare(file.version.bytes, again.version.bytes) == 0);
	return true;
}

static P440Span
unchanged(P440Span text)
{
	return text;
}

/* A suggestion is valid, starts with the line's name and keeps a valid line. */
bool
check_line_repair(const P440Span *texts)
{
	P440Writer out = {NULL, 0, 0};
	bool found = p440_requirement_suggest(texts[0], unchanged, &out);
	P440Requirement parsed;
	P440Error error;

	if (p440_requirement_parse(texts[0], &parsed, &error))
	{
		HOLDS(found && p440_same_text(p440_written(&out), texts[0]));
		p440_free((void *) parsed.specifier.bytes);
	}
	else if (found)
	{
		P440Span name = parsed.name;

		HOLDS(p440_requirement_parse(p440_written(&out), &parsed, &error));
		HOLDS(p440_same_text(name, parsed.name));
		p440_free((void *) parsed.specifier.bytes);
	}
	p440_discard(&out);
	return found;
}
