/*
 * metadata_invariants.c
 *	  The checks on markers, file names and repairs of lines.
 */
#include "core/base/buffer.h"
#include "core/base/host.h"
#include "core/metadata/filename.h"
#include "core/metadata/marker.h"
#include "core/metadata/requirement.h"
#include "invariants.h"

/* The first "known" variables have the value, and the value is an extra too. */
static bool
evaluate(P440Span marker, P440Span value, int known, P440Truth *result)
{
	P440Environment environment = {.is_utf8 = true};
	P440Names extras = {{NULL, 0, 0}};
	P440Error error;
	bool ok;

	value = p440_take_until(&value, '\0');
	p440_names_add(&extras, value);
	p440_names_add(&extras, p440_cstring("a"));
	for (int i = 0; i < known; i++)
		if (p440_holds_set(i))
			p440_names_add(p440_environment_start_set(&environment, i), value);
		else
			p440_environment_set(&environment, i, value);
	p440_environment_finish(&environment);

	ok = p440_marker_evaluate(marker, &environment, &extras, result, &error);
	if (!ok)
		check_error(marker, &error);
	p440_environment_discard(&environment);
	p440_discard(&extras.text);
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
