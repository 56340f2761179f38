/*
 * sort_key.c
 *	  Making sort keys, and matching them.
 */
#include "sort_key.h"

#include "legacy.h"

uint8_t *
p440_sort_key_of(uint8_t *out, const uint8_t *key)
{
	size_t length = p440_key_body_length(key);

	*out++ = P440_VALID_VERSION;
	memcpy(out, key, length);
	out[length] = P440_TAG_END;
	return out + length + 1;
}

uint8_t *
p440_sort_key(uint8_t *out, P440Span text)
{
	P440Key key;
	P440Error error;

	if (p440_version_parse(text, &key, &error))
		return p440_sort_key_of(out, key.bytes);
	*out++ = 0;
	return error.kind == P440_SYNTAX ? p440_setuptools_key(out, text) : NULL;
}

/* Only the first byte and the tags of pre-releases are this low. */
P440Truth
p440_sort_key_is_prerelease(P440Span sort_key)
{
	while (!p440_is_empty(sort_key) && (uint8_t) sort_key.end[-1] > P440_TAG_RC)
		sort_key.end--;
	if (p440_peek(&sort_key, 0) == 0)
		return P440_UNKNOWN;
	return p440_truth(!p440_accept(&sort_key, P440_VALID_VERSION) ||
					  !p440_is_empty(sort_key));
}

static bool
is_below(P440Span key, const uint8_t *cut)
{
	for (; !p440_is_empty(key); key.start++, cut++)
	{
		if (p440_is_end(*cut))
			return (uint8_t) *key.start < P440_TAG_END;
		if ((uint8_t) *key.start != *cut)
			return (uint8_t) *key.start < *cut;
	}
	return true;
}

bool
p440_sort_key_matches(P440Span sort_key, P440Specifier specifier)
{
	bool inside = false;

	if (!p440_accept(&sort_key, P440_VALID_VERSION))
		return false;
	for (const uint8_t *cut = p440_first_cut(specifier);
		 !is_below(sort_key, cut); cut = p440_next_cut(cut))
	{
		if (p440_is_top(cut))
			return false;
		inside = !inside;
	}
	return inside;
}
