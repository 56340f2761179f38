/*
 * interval.c
 *	  The translation of clauses to intervals.  Every rule of PEP 440 on what a
 *	  specifier admits is here, and nowhere else.
 */
#include "interval.h"

const uint8_t p440_bottom[4] = {P440_NUMBER_ZERO, P440_TAG_DEV,
								P440_NUMBER_ZERO, P440_TAG_END};
const uint8_t p440_top[2] = {P440_TAG_TOP, P440_TAG_END};

static inline void
cut_copy(P440Key *cut, const uint8_t *from)
{
	uint8_t *out = cut->bytes;

	do
		*out++ = *from++;
	while (!p440_is_end(*from));
	p440_key_finish(cut, out, 0);
}

static void
finish_with_tag(P440Key *cut, uint8_t *out, uint8_t tag)
{
	*out++ = tag;
	p440_key_finish(cut, out, 0);
}

/* Copy a version as far as the number at "code", and add one to that. */
static uint8_t *
copy_and_increment(P440Key *cut, const P440Parts *version, const uint8_t *code)
{
	return p440_number_increment(p440_key_copy(cut, version, code), code);
}

void
p440_cut_after_locals(P440Key *cut, const P440Parts *version)
{
	if (p440_has_dev(version))
		p440_key_finish(cut, copy_and_increment(cut, version, version->dev + 1),
						0);
	else if (p440_has_post(version))
		p440_finish_with_dev0(
			cut, copy_and_increment(cut, version, version->post + 1));
	else
	{
		uint8_t *out = p440_key_copy(cut, version, version->post);

		*out++ = P440_TAG_POST;
		*out++ = P440_NUMBER_ZERO;
		p440_finish_with_dev0(cut, out);
	}
}

static void
cut_just_after(P440Key *cut, const P440Parts *version)
{
	finish_with_tag(cut, p440_key_copy(cut, version, version->end),
					P440_TAG_BEFORE_LOCALS);
}

/* >V leaves out V's local variants, and any post-releases that V can have. */
static void
cut_for_greater(P440Key *cut, const P440Parts *version)
{
	if (p440_has_dev(version) || p440_has_post(version))
		p440_cut_after_locals(cut, version);
	else if (p440_has_pre(version))
		p440_finish_with_dev0(
			cut, copy_and_increment(cut, version, version->pre + 1));
	else
		finish_with_tag(cut, p440_key_copy(cut, version, version->pre),
						P440_TAG_AFTER_POSTS);
}

/* <V leaves out V's pre-releases, unless V is one itself. */
static inline void
cut_for_less(P440Key *cut, const uint8_t *version)
{
	cut_copy(cut, version);
	if (!p440_key_is_prerelease(version))
		p440_finish_with_dev0(cut, cut->bytes + cut->length - 1);
}

/* The cut after every version that starts with the first "count" numbers. */
static void
cut_after_series(P440Key *cut, const P440Parts *version, size_t count)
{
	const uint8_t *last = p440_release_number(version, count - 1);
	uint8_t *out;

	if (count <= version->stored_numbers)
		out = p440_key_copy(cut, version, last);
	else
	{
		out = p440_key_copy(cut, version, version->pre);
		for (size_t n = version->stored_numbers + 1; n < count; n++)
			*out++ = P440_NUMBER_ZERO;
	}
	p440_finish_with_dev0(cut, p440_number_increment(out, last));
}

/*
 * === compares text, so it admits a version only if the operand is a normal
 * form, and then just that one spelling.  The low cut keeps its count of zeros
 * to tell which.
 */
static void
arbitrary_interval(const P440Clause *clause, P440Interval *interval)
{
	const P440Key *version = &clause->version;
	char normal[P440_MAX_VERSION];
	P440Writer out = P440_WRITER(normal);

	if (version->length > 0)
		p440_version_print(&out, version->bytes, version->length);
	if (version->length > 0 &&
		p440_clause_is_spelled(clause, p440_written(&out)))
	{
		P440Parts parts = p440_key_split(version->bytes, version->length);

		interval->low = *version;
		cut_just_after(&interval->high, &parts);
	}
	else
	{
		cut_copy(&interval->low, p440_top);
		cut_copy(&interval->high, p440_top);
	}
}

static void
equal_interval(const P440Parts *version, bool wildcard, P440Interval *interval)
{
	if (wildcard)
	{
		cut_for_less(&interval->low, version->start);
		cut_after_series(&interval->high, version, p440_release_count(version));
		return;
	}
	cut_copy(&interval->low, version->start);
	if (p440_has_local(version))
		cut_just_after(&interval->high, version);
	else
		p440_cut_after_locals(&interval->high, version);
}

/* The clauses whose cuts depend on the parts of their version. */
static void
narrow_by_parts(const P440Clause *clause, P440Interval *interval)
{
	P440Parts version =
		p440_key_split(clause->version.bytes, clause->version.length);

	switch (clause->op)
	{
		case P440_COMPATIBLE:
			cut_copy(&interval->low, version.start);
			cut_after_series(&interval->high, &version,
							 p440_release_count(&version) - 1);
			break;
		case P440_GREATER:
			cut_for_greater(&interval->low, &version);
			break;
		case P440_LESS_EQUAL:
			p440_cut_after_locals(&interval->high, &version);
			break;
		default:
			equal_interval(&version, clause->wildcard, interval);
			break;
	}
}

void
p440_clause_interval(const P440Clause *clause, P440Interval *interval)
{
	memcpy(interval->low.bytes, p440_bottom, sizeof(p440_bottom));
	memcpy(interval->high.bytes, p440_top, sizeof(p440_top));
	interval->low.length = sizeof(p440_bottom);
	interval->high.length = sizeof(p440_top);

	if (clause->op == P440_GREATER_EQUAL)
		cut_copy(&interval->low, clause->version.bytes);
	else if (clause->op == P440_LESS)
		cut_for_less(&interval->high, clause->version.bytes);
	else if (clause->op == P440_ARBITRARY)
		arbitrary_interval(clause, interval);
	else
		narrow_by_parts(clause, interval);
}

/* Copy a cut without its marking tag.  Returns the tag, or 0 if it has none. */
static uint8_t
strip_mark(P440Key *version, const uint8_t *cut)
{
	size_t last = p440_key_body_length(cut) - 1;

	cut_copy(version, cut);
	if (cut[last] != P440_TAG_BEFORE_LOCALS &&
		cut[last] != P440_TAG_AFTER_POSTS)
		return 0;
	p440_key_finish(version, version->bytes + last, 0);
	return cut[last];
}

bool
p440_cut_round_down(P440Key *version, const uint8_t *cut)
{
	if (*cut != P440_TAG_TOP)
	{
		bool exact = strip_mark(version, cut) == 0;

		if (p440_version_fits(version))
			return exact;
	}
	cut_copy(version, p440_bottom);
	return false;
}

bool
p440_cut_round_up(P440Key *version, const uint8_t *cut)
{
	uint8_t *out;

	if (*cut != P440_TAG_TOP)
	{
		uint8_t mark = strip_mark(version, cut);

		if (mark != P440_TAG_AFTER_POSTS && p440_version_fits(version))
			return mark == 0;
	}

	/* Under the size limit there is a greatest version: 99...9!9. */
	version->bytes[0] = P440_TAG_HIGH;
	out = p440_number_nines(version->bytes + 1, (P440_MAX_VERSION - 2) / 2);
	*out++ = P440_NUMBER_BASE + 9;
	p440_key_finish(version, out, 0);
	return false;
}
