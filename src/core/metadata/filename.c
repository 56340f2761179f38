/*
 * filename.c
 *	  The parser for file names:
 *
 *	  wheel = name "-" version ["-" build] "-" tags "-" tags "-" tags ".whl"
 *	  egg   = name "-" version ["-py" anything] ".egg"
 *	  sdist = name "-" version extension
 *
 * Only in a source archive can the name have dashes of its own, so there it
 * ends at the last dash.  If the project is known, it ends where that does.
 */
#include "filename.h"

#include <stdlib.h>

#include "core/base/host.h"
#include "core/base/paste.h"
#include "name.h"

/* Reads what follows the name and its dash. */
typedef bool (*RestReader)(P440Span rest, P440Filename *file, P440Error *error);

/* packaging takes the letters of any script, so all past ASCII is taken. */
static inline bool
is_word_character(char c)
{
	return p440_is_lowercase(c) || p440_is_digit(c) || c == '_' ||
		   p440_is_letter(c) || !p440_is_ascii(c);
}

/* A name that was taken from a link may have %2B for "+". */
static bool
read_version(P440Span text, P440Key *version, P440Error *error)
{
	char decoded[P440_MAX_FILENAME];
	P440Writer out = P440_WRITER(decoded);
	P440Error ignored;

	return p440_version_parse(text, version, error) ||
		   p440_version_parse(p440_unescape(&out, text), version, &ignored);
}

/* Old tools wrote "_" for a dash, which would have ended the version. */
static bool
read_escaped_version(P440Span text, P440Key *version, P440Error *error)
{
	char dashed[P440_MAX_FILENAME];
	P440Writer out = P440_WRITER(dashed);
	P440Error ignored;

	if (read_version(text, version, error))
		return true;
	for (; text.start < text.end; text.start++)
		p440_put(&out, *text.start == '_' ? '-' : *text.start);
	return read_version(p440_written(&out), version, &ignored);
}

static inline bool
check_tag(P440Span tag, bool is_interpreter, P440Error *error)
{
	if (p440_is_empty(tag))
		return p440_unexpected(error, tag.start, "A tag cannot be empty.");
	for (const char *at = tag.start; is_interpreter && at < tag.end; at++)
		if (!is_word_character(*at) || p440_is_digit(*tag.start))
			return p440_unexpected_text(
				error, tag, "An interpreter's tag is an identifier.");
	return true;
}

/* Most wheels have one tag, so one search for a dot serves all three sets. */
static bool
check_tags(P440Filename *file, P440Error *error)
{
	const P440Span *sets = file->tag_sets;
	P440Span ahead = {sets[0].start, sets[2].end};
	const char *dot = p440_take_until(&ahead, '.').end;

	file->tag_count = 1;
	for (size_t i = 0; i < P440_LENGTHOF(file->tag_sets); i++)
	{
		const char *start = sets[i].start;
		size_t count = 1;

		for (; dot < sets[i].end; dot = p440_take_until(&ahead, '.').end)
		{
			if (!check_tag((P440Span){start, dot}, i == 0, error))
				return false;
			start = dot + 1;
			count++;
		}
		if (!check_tag((P440Span){start, sets[i].end}, i == 0, error))
			return false;
		file->tag_count *= count;
	}
	return file->tag_count <= P440_MAX_TAGS ||
		   p440_too_long(error, P440_TOO_MANY_TAGS);
}

static bool
read_wheel(P440Span rest, P440Filename *file, P440Error *error)
{
	P440Span parts[5];
	P440Span in = rest;
	size_t count = 0;

	do
		parts[count] = p440_take_until(&in, '-');
	while (parts[count++].end != rest.end && count < P440_LENGTHOF(parts));
	if (count < 4 || parts[count - 1].end != rest.end)
		return p440_unexpected_text(
			error, rest,
			"After its name a wheel has a version, an optional build and three tags.");
	if (!read_escaped_version(parts[0], &file->version, error))
		return false;
	if (count == 5)
	{
		if (!p440_is_digit(*parts[1].start))
			return p440_unexpected(error, parts[1].start,
								   "A build tag starts with a digit.");
		file->build = parts[1];
	}

	memcpy(file->tag_sets, parts + count - P440_LENGTHOF(file->tag_sets),
		   sizeof(file->tag_sets));
	return check_tags(file, error);
}

static bool
read_egg(P440Span rest, P440Filename *file, P440Error *error)
{
	P440Span version = p440_take_until(&rest, '-');

	if (!read_escaped_version(version, &file->version, error))
		return false;
	return version.end == rest.end || p440_accept_text(&rest, "py") ||
		   p440_unexpected(
			   error, rest.start,
			   "After its version an egg has a Python, as in \"py2.7\".");
}

static bool
read_sdist(P440Span rest, P440Filename *file, P440Error *error)
{
	return read_version(rest, &file->version, error);
}

typedef struct Form
{
	const char *extension;
	size_t length;
	const char *kind;
	RestReader read;
} Form;

#define EXTENSION(text) text, sizeof(text) - 1

static const Form forms[] = {
	{EXTENSION(".whl"), "wheel", read_wheel},
	{EXTENSION(".tar.gz"), "sdist", read_sdist},
	{EXTENSION(".zip"), "sdist", read_sdist},
	{EXTENSION(".egg"), "egg", read_egg},
	{EXTENSION(".tar.bz2"), "sdist", read_sdist},
	{EXTENSION(".tar.xz"), "sdist", read_sdist},
	{EXTENSION(".tgz"), "sdist", read_sdist},
	{EXTENSION(".tar"), "sdist", read_sdist},
	{EXTENSION(".tbz"), "sdist", read_sdist},
	{EXTENSION(".txz"), "sdist", read_sdist},
	{EXTENSION(".tlz"), "sdist", read_sdist},
	{EXTENSION(".tar.lz"), "sdist", read_sdist},
	{EXTENSION(".tar.lzma"), "sdist", read_sdist},
	{EXTENSION(".tar.zst"), "sdist", read_sdist},
};

static const Form *
strip_extension(P440Span *text)
{
	for (const Form *form = forms; form < forms + P440_LENGTHOF(forms); form++)
	{
		if (p440_length(*text) >= form->length &&
			text->end[-1] == form->extension[form->length - 1] &&
			memcmp(text->end - form->length, form->extension, form->length) ==
				0)
		{
			text->end -= form->length;
			return form;
		}
	}
	return NULL;
}

/* The last of a character, or NULL. */
static const char *
find_last(P440Span text, char c)
{
	while (text.end > text.start)
		if (*--text.end == c)
			return text.end;
	return NULL;
}

static bool
check_wheel_name(P440Span name, P440Error *error)
{
	for (const char *at = name.start; at < name.end; at++)
		if (*at == '_' ? at > name.start && at[-1] == '_'
					   : !is_word_character(*at) && *at != '.')
			return p440_unexpected(
				error, at,
				"A wheel's name has letters, digits, dots and single underscores.");
	return true;
}

static bool
find_name(P440Span stem, const Form *form, P440Span *name, P440Error *error)
{
	*name = stem;
	name->end = form->read == read_sdist
					? find_last(stem, '-')
					: memchr(stem.start, '-', p440_length(stem));
	if (name->end == NULL || p440_is_empty(*name))
		return p440_unexpected_text(
			error, stem, "Expected a name and a version, with a dash between.");
	return form->read != read_wheel || check_wheel_name(*name, error);
}

static bool
find_project(P440Span stem, P440Span project, P440Span *name, P440Error *error)
{
	name->start = stem.start;
	if (!p440_name_accept(&stem, project) || p440_peek(&stem, 0) != '-')
		return p440_unexpected(error, stem.start,
							   "Expected the project's name, then a dash.");
	name->end = stem.start;
	return true;
}

bool
p440_filename_parse(P440Span text, const P440Span *project,
					P440Filename *result, P440Error *error)
{
	const Form *form;

	if (p440_length(text) > P440_MAX_FILENAME)
		return p440_too_long(error, P440_FILENAME_TOO_LONG);
	form = strip_extension(&text);
	if (form == NULL)
	{
		const char *dot = find_last(text, '.');

		return p440_unexpected_text(
			error, (P440Span){dot != NULL ? dot : text.end, text.end},
			"Expected .whl, .egg, .zip, .tgz, .tar, .tar.gz, .tar.bz2 or .tar.xz.");
	}

	result->kind = form->kind;
	result->build = p440_span(text.start, 0);
	result->tag_count = 0;
	if (project != NULL ? !find_project(text, *project, &result->name, error)
						: !find_name(text, form, &result->name, error))
		return false;
	return form->read((P440Span){result->name.end + 1, text.end}, result,
					  error);
}

/* The caller has made room. */
static char *
put(char *out, P440Span text)
{
	memcpy(out, text.start, p440_length(text));
	return out + p440_length(text);
}

/* Eight bytes at a time, so it reads and writes up to seven past the end. */
static void
to_lower(char *start, const char *end)
{
	const uint64_t ones = UINT64_MAX / 0xFF;

	for (uint64_t word; start < end; start += sizeof(word))
	{
		uint64_t ascii;
		uint64_t upper;

		memcpy(&word, start, sizeof(word));
		ascii = word & 0x7F * ones;

		/* The top bit of each byte that is from A on, and not past Z. */
		upper = (ascii + (0x80 - 'A') * ones) & ~(ascii + (0x7F - 'Z') * ones) &
				~word & 0x80 * ones;
		word |= upper >> 2;
		memcpy(start, &word, sizeof(word));
	}
}

static void
expand_tags(const P440Span *sets, P440Span *tags, char *out)
{
	for (P440Span interpreters = sets[0]; !p440_is_empty(interpreters);)
	{
		P440Span interpreter = p440_take_until(&interpreters, '.');

		for (P440Span abis = sets[1]; !p440_is_empty(abis);)
		{
			P440Span abi = p440_take_until(&abis, '.');

			for (P440Span platforms = sets[2]; !p440_is_empty(platforms);
				 tags++)
			{
				tags->start = out;
				out = put(out, interpreter);
				*out++ = '-';
				out = put(out, abi);
				*out++ = '-';
				out = put(out, p440_take_until(&platforms, '.'));
				tags->end = out;
			}
		}
	}
}

P440Span *
p440_filename_tags(const P440Filename *file, size_t *count)
{
	size_t total = file->tag_count;
	P440Span sets = {file->tag_sets[0].start, file->tag_sets[2].end};
	P440Span *tags = p440_alloc(total * (sizeof(P440Span) + p440_length(sets)) +
								sizeof(uint64_t));
	char *text = (char *) (tags + total);

	if (total == 1)
		tags[0] = (P440Span){text, put(text, sets)};
	else
		expand_tags(file->tag_sets, tags, text);
	memset(text + (tags[total - 1].end - text), 0, sizeof(uint64_t));
	to_lower(text, tags[total - 1].end);

	if (total > 1)
		qsort(tags, total, sizeof(P440Span), p440_span_order);
	*count = 1;
	for (size_t i = 1; i < total; i++)
		if (!p440_same_text(tags[i], tags[*count - 1]))
			tags[(*count)++] = tags[i];
	return tags;
}
