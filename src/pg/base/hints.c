/*
 * hints.c
 *	  What a refused version or specifier may have been meant as: a repair, the
 *	  other type, or a constraint of Poetry's.  It runs only to word an error.
 */
#include "postgres.h"

#include "utils/builtins.h"

#include "core/base/paste.h"
#include "core/legacy/poetry.h"
#include "core/legacy/repair.h"
#include "errors.h"
#include "hints.h"

static char *
did_you_mean(P440Span suggestion)
{
	return psprintf("Did you mean \"%s\"?", pep440_echo(suggestion));
}

/* A condition to copy.  Half of a long specifier would mean something else. */
static char *
match_with(P440Specifier specifier)
{
	P440Span text = p440_specifier_text(specifier);

	return psprintf("To match it, write version <@ %s.",
					p440_length(text) > PEP440_ECHO_LIMIT
						? "specifier"
						: quote_literal_cstr(pep440_echo(text)));
}

/* As an operator, and so not as in "1.0~rc1", "~=1.0" or "!=~5.0". */
static bool
has_caret_or_tilde(P440Span text)
{
	for (char before = ' '; !p440_is_empty(text); before = *text.start++)
	{
		P440Span operand = {text.start + 1, text.end};

		if (!p440_is_one_of(*text.start, "^~") ||
			!p440_is_one_of(before, " ,|"))
			continue;
		p440_take(&operand, p440_is_space);
		p440_accept(&operand, 'v');
		if (p440_is_digit(p440_peek(&operand, 0)))
			return true;
	}
	return false;
}

#define POETRY_TRANSLATION "pep440_specifier_translate(text, 'poetry')"

static const char *
poetry_hint(P440Span text)
{
	P440Writer out = {palloc(p440_length(text)), p440_length(text), 0};
	P440Specifier specifier;

	text = p440_unpaste(&out, text);
	if (!has_caret_or_tilde(text))
		return NULL;
	if (!p440_from_poetry(text, &specifier))
		return "The operators ^ and ~ are Poetry's, but " POETRY_TRANSLATION
			   " finds no specifier for this text.";
	return psprintf("This is Poetry's syntax, which " POETRY_TRANSLATION
					" translates. %s",
					match_with(specifier));
}

const char *
pep440_version_hint(P440Span text)
{
	P440Specifier specifier;
	P440Error ignored;
	P440Key key;
	bool is_specifier = p440_specifier_parse(text, &specifier, &ignored);
	const char *hint = is_specifier ? NULL : poetry_hint(text);

	if (hint != NULL)
		return hint;
	if (p440_version_suggest(text, &key))
	{
		char normal[P440_MAX_VERSION];
		P440Writer out = P440_WRITER(normal);

		p440_version_print(&out, key.bytes, key.length);
		hint = did_you_mean(p440_written(&out));
	}

	/* A repair such as "==1.*" is offered only where no version is. */
	if (!is_specifier &&
		(hint != NULL || !p440_specifier_suggest(text, &specifier)))
		return hint;

	/* A blank is a valid specifier, but more likely a missing version. */
	if (p440_is_empty(p440_specifier_text(specifier)))
		return hint;
	return psprintf("%s%sThis %s a specifier, not a version. %s",
					hint != NULL ? hint : "", hint != NULL ? " " : "",
					is_specifier ? "is" : "looks like", match_with(specifier));
}

const char *
pep440_specifier_hint(P440Span text)
{
	P440Specifier specifier;
	P440Error ignored;
	P440Key key;
	const char *hint;

	if (!p440_specifier_suggest(text, &specifier))
		return poetry_hint(text);
	hint = did_you_mean(p440_specifier_text(specifier));
	if (!p440_version_parse(text, &key, &ignored))
		return hint;
	return psprintf("%s This is a version, not a specifier. A match is written "
					"version <@ specifier.",
					hint);
}
