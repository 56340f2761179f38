/*
 * ceiling.c
 *	  Stepping up from a version that is too long.  Raising a number never
 *	  shortens it, so each step gives up the last part and takes the least
 *	  version after all that share the rest.
 */
#include "ceiling.h"

/* Add one to the number at "code", and end the key with dev0. */
static void
advance(P440Key *key, const uint8_t *code)
{
	p440_finish_with_dev0(
		key, p440_number_increment(key->bytes + (code - key->bytes), code));
}

static void
start_phase(P440Key *key, uint8_t *out, uint8_t phase)
{
	*out++ = phase;
	*out++ = P440_NUMBER_ZERO;
	p440_finish_with_dev0(key, out);
}

/* The key's release ends at "out". */
static void
pass_post_releases(P440Key *key, uint8_t *out)
{
	P440Writer printed = {NULL, 0, 0};
	P440Parts parts;

	p440_key_finish(key, out, 0);
	parts = p440_key_split(key->bytes, key->length);
	p440_version_print(&printed, key->bytes, key->length);
	if (printed.length + strlen(".1") > P440_MAX_VERSION)
	{
		advance(key, p440_release_number(&parts, parts.stored_numbers - 1));
		return;
	}
	for (size_t n = (P440_MAX_VERSION - printed.length) / strlen(".0"); n > 1;
		 n--)
		*out++ = P440_NUMBER_ZERO;
	*out++ = P440_NUMBER_BASE + 1;
	p440_key_finish(key, out, 0);
}

static bool
pass_release(P440Key *key, const P440Parts *parts)
{
	uint8_t *out;

	if (parts->stored_numbers > 1)
	{
		advance(key, p440_release_number(parts, parts->stored_numbers - 2));
		return true;
	}
	if (parts->release != parts->start && *parts->release == P440_NUMBER_ZERO)
		return false;
	out = p440_number_increment(key->bytes + 1, p440_epoch(parts));
	key->bytes[0] = P440_TAG_HIGH;
	*out++ = P440_NUMBER_ZERO;
	p440_finish_with_dev0(key, out);
	return true;
}

static bool
step_up(P440Key *key)
{
	P440Parts parts = p440_key_split(key->bytes, key->length);
	uint8_t *release_end = key->bytes + (parts.pre - parts.start);

	if (parts.dropped_zeros > 0)
		p440_key_finish(key, key->bytes + (parts.end - parts.start), 0);
	else if (p440_has_dev(&parts) && parts.dev == parts.pre)
		start_phase(key, release_end, P440_TAG_A);
	else if (p440_has_dev(&parts))
		p440_key_finish(key, key->bytes + (parts.dev - parts.start), 0);
	else if (p440_has_post(&parts) && p440_has_pre(&parts))
		advance(key, parts.pre + 1);
	else if (p440_has_post(&parts))
		pass_post_releases(key, release_end);
	else if (p440_has_pre(&parts) && *parts.pre != P440_TAG_RC)
		start_phase(key, release_end, *parts.pre + 1);
	else if (p440_has_pre(&parts))
		p440_key_finish(key, release_end, 0);
	else
		return pass_release(key, &parts);
	return true;
}

bool
p440_cut_ceiling(P440Key *cut)
{
	uint8_t *last = cut->bytes + p440_key_body_length(cut->bytes) - 1;

	if (*last == P440_TAG_TOP)
		return false;
	if (*last == P440_TAG_AFTER_POSTS)
		pass_post_releases(cut, last);
	while (!p440_version_fits(cut))
		if (!step_up(cut))
			return false;
	return true;
}
