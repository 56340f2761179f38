/*
 * semver.c
 *	  A translation keeps SemVer's order only for numbers, alpha, beta and rc.
 *	  It makes "next" a development release, though that sorts between beta and
 *	  rc.  Such a bound takes the place that its word has among the three, and a
 *	  range that starts at it takes in all pre-releases.
 */
#include "semver.h"

#include "core/base/pattern.h"
#include "core/legacy/translate.h"

static const struct
{
	const char *before;
	const char *stand_in;
} places[] = {{"alpha", "a0.dev0"},
			  {"beta", "b0.dev0"},
			  {"rc", "rc0.dev0"},
			  {"~", "rc9999"}};

static bool
is_in_order(P440Span prerelease)
{
	p440_pattern_accept(&prerelease, "(alpha|beta|rc|a|b)~");
	return p440_all(prerelease, p440_is_digit);
}

static bool
join(P440Span release, const char *suffix, P440Key *key)
{
	char text[P440_MAX_VERSION];
	P440Writer out = P440_WRITER(text);
	P440Error ignored;

	p440_put_span(&out, release);
	p440_put_string(&out, suffix);
	return !p440_overflowed(&out) &&
		   p440_version_parse(p440_written(&out), key, &ignored);
}

static const char *
stand_in_for(P440Span prerelease)
{
	size_t i = 0;

	for (;; i++)
	{
		P440Span word = p440_cstring(places[i].before);

		if (p440_span_order(&prerelease, &word) < 0)
			return places[i].stand_in;
	}
}

const P440Named *
p440_semver_bound(P440Affected *affected, P440Span text)
{
	P440Span prerelease;
	P440Span release;
	P440Named *named;
	P440Key key;
	P440Key other;

	if (p440_length(text) > P440_MAX_VERSION)
		return NULL;
	p440_accept(&text, 'v');
	if (!p440_from_semver(text, &key))
		return NULL;
	prerelease = p440_take_until(&text, '+');
	release = p440_take_until(&prerelease, '-');

	if (is_in_order(prerelease) ||
		!join(release, stand_in_for(prerelease), &other))
	{
		/* Build metadata does not raise a version. */
		named = p440_affected_keep(affected, &key);
		named->as_start = p440_affected_release(affected, named);
		return named;
	}
	named = p440_affected_keep(
		affected, p440_key_compare(key.bytes, other.bytes) > 0 ? &key : &other);
	if (join(release, ".dev0", &other))
		named->as_start = p440_affected_keep(affected, &other);
	return named;
}
