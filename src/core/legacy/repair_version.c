/*
 * repair_version.c
 *	  Suggestions for invalid versions.  The text is rewritten from left to
 *	  right by the rules below, and what no rule explains becomes the local
 *	  label, which keeps different releases apart.
 */
#include "repair.h"

#include "core/base/paste.h"
#include "core/base/pattern.h"

/* What has been read so far. */
typedef enum Stage
{
	NUMBER, /* one short number, which may not be a version at all */
	DASHED, /* numbers joined by something other than dots */
	RELEASE,
	PRE,
	POST,
	DEV,
	LABEL, /* stop: the rest, with what this rule matched, is the local label */
	REFUSE /* stop: this is no version */
} Stage;

typedef struct Rule
{
	Stage first;         /* the rule applies from this stage */
	Stage last;          /* to this one */
	const char *pattern; /* see pattern.h */
	const char *replacement;
	Stage next;
} Rule;

/* At each step the first rule that matches applies. */
/* clang-format off */
static const Rule rules[] = {
	/* Release numbers: 1:2.0, 1..2, 1_2_3, 2013-01-21T20:33:09 */
	{NUMBER, RELEASE, ".#",                             ".#",       RELEASE},
	{NUMBER, RELEASE, "..#",                            ".#",       RELEASE},
	{NUMBER, NUMBER,  "!#",                             "!#",       RELEASE},
	{NUMBER, NUMBER,  ":#.#",                           "!#.#",     RELEASE},
	{DASHED, DASHED,  "-#(t| )#(:|-)#(:|-)#",           ".#.#.#.#", RELEASE},
	{DASHED, DASHED,  "-#(t| )#:#",                     ".#.#.#",   RELEASE},

	/* A commit, which would otherwise read as numbers: 1.0-83-g89149e7 */
	{NUMBER, DEV,     "-#-g",                           "",         LABEL},
	{NUMBER, DEV,     "(-|.|_)%",                       "",         LABEL},

	{NUMBER, DASHED,  "(-|,)#/",                        ".#",       DASHED},
	{NUMBER, DASHED,  "_#",                             ".#",       DASHED},

	/* A series is not a release: 2.x */
	{NUMBER, RELEASE, ".(x|*)/",                        "",         REFUSE},

	/* Pre-releases, with milestones as alphas: 1.0~rc1, 0.3m1, 1.0 beta 2 */
	{NUMBER, RELEASE, "~(alpha|a)~?",                   "a#",       PRE},
	{NUMBER, RELEASE, "~(milestone|m)~#",               "a#",       PRE},
	{NUMBER, RELEASE, "~(beta|b)~?",                    "b#",       PRE},
	{NUMBER, RELEASE, "~(rc|cr|c|candidate)~?",         "rc#",      PRE},
	{NUMBER, RELEASE, "~(prerelease|preview|pre)~?",    "rc#",      PRE},

	/* Words that add nothing: 2.0.0-final, 1.0.0.final.0 */
	{NUMBER, PRE,     "~(final|stable|release|ga)",     "",         PRE},
	{PRE,    PRE,     ".0$",                            "",         PRE},

	/* Fixes to a release: 0.7.10p1, 0.7.1.fix1, 1.0beta6.1, 10.0.2-1.1 */
	{NUMBER, PRE,     "~(post|rev|r)~?",                ".post#",   POST},
	{NUMBER, PRE,     "~(patch|pl|p|sp|update|u)~#",    ".post#",   POST},
	{RELEASE, PRE,    "~(hotfix|bugfix|fix|patch)~?",   ".post#",   POST},
	{RELEASE, PRE,    "(-|.)#/",                        ".post#",   POST},

	/* A serial letter: 2004d, 0.3.2f */
	{NUMBER, RELEASE, "@/",                             ".#",       PRE},

	/* Work toward a release: 0.2dev-r6, 0.7.4.svn.r2010, 1.5.0-SNAPSHOT */
	{NUMBER, POST,    "~(dev|svn|bzr|hg)~(rev|r)~#",    ".dev#",    DEV},
	{NUMBER, POST,    "~(svn|bzr|hg)~#/",               ".dev#",    DEV},
	{NUMBER, POST,    "~(dev|devel|development)~?",     ".dev#",    DEV},
	{NUMBER, POST,    "~(snapshot|nightly)~?",          ".dev#",    DEV},

	/* After one number, other words make a branch name: 1234-fix-login */
	{NUMBER, NUMBER,  "(+|ubuntu|deb|build)",           "",         LABEL},
	{NUMBER, NUMBER,  "~$",                             "",         LABEL},
	{NUMBER, NUMBER,  "",                               "",         REFUSE},
	{DASHED, DEV,     "",                               "",         LABEL},
};
/* clang-format on */

#define PREFIX "(version|release|ver|rel|v|==|=)~"

/* A number this long is a date, not a ticket. */
#define DATE_DIGITS 8

static Stage
apply_rule(P440Span *in, Stage stage, P440Writer *out)
{
	for (const Rule *rule = rules; rule < rules + P440_LENGTHOF(rules); rule++)
	{
		P440Span rest = *in;

		if (stage < rule->first || stage > rule->last ||
			!p440_pattern_rewrite(&rest, rule->pattern, rule->replacement, out))
			continue;
		if (rule->next != LABEL)
			*in = rest;
		return rule->next;
	}
	return REFUSE;
}

/* Not what would be lost in a label, nor the marks of a list or a range. */
static bool
can_be_in_label(char c)
{
	return p440_is_ascii(c) && !p440_is_one_of(c, "<>=*,|!");
}

static bool
rewrite(P440Span in, P440Writer *out)
{
	P440Span number;
	Stage stage;

	if (p440_pattern_accept(&in, "%"))
		return false;
	while (p440_pattern_accept(&in, PREFIX))
		;
	number = p440_take(&in, p440_is_digit);
	if (p440_is_empty(number))
		return false;
	p440_put_span(out, number);

	while (!p440_is_empty(in) && p440_is_one_of(in.end[-1], ",;:"))
		in.end--;
	stage = p440_length(number) < DATE_DIGITS ? NUMBER : RELEASE;
	while (stage < LABEL)
		stage = apply_rule(&in, stage, out);
	p440_put_as_local(out, in);
	return stage == LABEL && p440_all(in, can_be_in_label);
}

bool
p440_version_suggest(P440Span text, P440Key *key)
{
	char plain[P440_MAX_VERSION];
	char decoded[P440_MAX_VERSION];
	char repaired[P440_MAX_VERSION];
	P440Writer unpasted = P440_WRITER(plain);
	P440Writer unescaped = P440_WRITER(decoded);
	P440Writer out = P440_WRITER(repaired);
	P440Error error;

	if (p440_version_parse(text, key, &error))
		return true;
	if (error.kind != P440_SYNTAX)
		return false;

	text = p440_unescape(&unescaped, p440_unpaste(&unpasted, text));
	return p440_version_parse(text, key, &error) ||
		   (rewrite(text, &out) && !p440_overflowed(&out) &&
			p440_version_parse(p440_written(&out), key, &error));
}
