/*
 * sort_key.c
 *	  Making sort keys, and matching them.
 */
#include "sort_key.h"

#include "core/base/host.h"
#include "core/legacy/legacy.h"

/* A user can pass bytes of any length as a key. */
#define BYTES_BETWEEN_CHECKS 65536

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

/*
 * Only the first byte and the tags of pre-releases are this low.  True if the
 * key now ends at "stop".
 */
static inline bool
trim_above_tags(P440Span *key, const char *stop)
{
	while (key->end > stop && (uint8_t) key->end[-1] > P440_TAG_RC)
		key->end--;
	return key->end == stop;
}

P440Truth
p440_sort_key_is_prerelease(P440Span sort_key)
{
	while (p440_length(sort_key) > BYTES_BETWEEN_CHECKS &&
		   trim_above_tags(&sort_key, sort_key.end - BYTES_BETWEEN_CHECKS))
		p440_check_cancel();
	trim_above_tags(&sort_key, sort_key.start);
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
