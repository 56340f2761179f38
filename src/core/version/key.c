/*
 * key.c
 *	  Taking a key apart, and making keys from the parts of another.
 */
#include "key.h"

static const uint8_t zero[] = {P440_NUMBER_ZERO};

static const uint8_t *
skip_tagged_number(const uint8_t *at, uint8_t first_tag, uint8_t last_tag)
{
	return *at >= first_tag && *at <= last_tag ? p440_number_skip(at + 1) : at;
}

P440Parts
p440_key_split(const uint8_t *key, size_t length)
{
	P440Parts parts = {.start = key};
	const uint8_t *at;

	parts.release = skip_tagged_number(key, P440_TAG_HIGH, P440_TAG_HIGH);
	for (at = parts.release; *at >= P440_NUMBER_BASE; at = p440_number_skip(at))
		parts.stored_numbers++;
	parts.pre = at;
	parts.post = skip_tagged_number(parts.pre, P440_TAG_A, P440_TAG_RC);
	parts.dev = skip_tagged_number(parts.post, P440_TAG_POST, P440_TAG_POST);
	parts.local = skip_tagged_number(parts.dev, P440_TAG_DEV, P440_TAG_DEV);
	parts.end = key + p440_key_body_length(key);
	for (at = parts.end; at < key + length; at++)
		parts.dropped_zeros = (parts.dropped_zeros << P440_END_BITS) +
							  (size_t) (*at - P440_TAG_END);
	return parts;
}

const uint8_t *
p440_epoch(const P440Parts *parts)
{
	return parts->release == parts->start ? zero : parts->start + 1;
}

const uint8_t *
p440_release_number(const P440Parts *parts, size_t index)
{
	const uint8_t *at = parts->release;

	if (index >= parts->stored_numbers)
		return zero;
	for (; index > 0; index--)
		at = p440_number_skip(at);
	return at;
}

uint8_t *
p440_key_copy(P440Key *key, const P440Parts *parts, const uint8_t *stop)
{
	size_t length = (size_t) (stop - parts->start);

	memcpy(key->bytes, parts->start, length);
	return key->bytes + length;
}

void
p440_key_series(P440Key *key, const P440Parts *parts, size_t count)
{
	const uint8_t *at = p440_number_skip(parts->release);
	const uint8_t *stop = at;
	size_t kept = 1;

	for (size_t n = 2; n <= count && n <= parts->stored_numbers; n++)
	{
		bool is_zero = *at == P440_NUMBER_ZERO;

		at = p440_number_skip(at);
		if (!is_zero)
		{
			stop = at;
			kept = n;
		}
	}
	p440_key_finish(key, p440_key_copy(key, parts, stop), count - kept);
}

double
p440_key_distance(const uint8_t *a, const uint8_t *b)
{
	double distance = 0;
	double scale = 1;

	for (int i = 0; i < 16; i++)
	{
		int x = p440_is_end(*a) ? P440_TAG_END : *a++;
		int y = p440_is_end(*b) ? P440_TAG_END : *b++;

		if (x == P440_TAG_END && y == P440_TAG_END)
			break;
		distance += (x - y) * scale;
		scale /= 256;
	}
	return distance;
}
