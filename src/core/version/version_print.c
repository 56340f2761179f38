/*
 * version_print.c
 *	  The normal form of a version.
 */
#include "version.h"

const char *
p440_phase_name(uint8_t tag)
{
	return tag == P440_TAG_A ? "a" : tag == P440_TAG_B ? "b" : "rc";
}

void
p440_release_print(P440Writer *out, const P440Parts *parts, size_t count)
{
	const uint8_t *at = p440_number_print(out, parts->release);

	while (at < parts->pre)
	{
		p440_put(out, '.');
		at = p440_number_print(out, at);
	}
	for (size_t n = parts->stored_numbers; n < count; n++)
	{
		p440_put(out, '.');
		p440_put(out, '0');
	}
}

void
p440_local_print(P440Writer *out, const P440Parts *parts)
{
	const uint8_t *at = parts->local + 1;

	while (at < parts->end)
	{
		uint8_t byte = *at++;

		if (byte == P440_TAG_HIGH)
			at = p440_number_print(out, at);
		else
			p440_put(out, byte == P440_TAG_LOCAL ? '.' : byte);
	}
}

void
p440_version_print(P440Writer *out, const uint8_t *key, size_t length)
{
	P440Parts parts = p440_key_split(key, length);

	if (parts.release != parts.start)
	{
		p440_number_print(out, p440_epoch(&parts));
		p440_put(out, '!');
	}
	p440_release_print(out, &parts, p440_release_count(&parts));
	if (p440_has_pre(&parts))
	{
		p440_put_string(out, p440_phase_name(*parts.pre));
		p440_number_print(out, parts.pre + 1);
	}
	if (p440_has_post(&parts))
	{
		p440_put_string(out, ".post");
		p440_number_print(out, parts.post + 1);
	}
	if (p440_has_dev(&parts))
	{
		p440_put_string(out, ".dev");
		p440_number_print(out, parts.dev + 1);
	}
	if (p440_has_local(&parts))
	{
		p440_put(out, '+');
		p440_local_print(out, &parts);
	}
}

bool
p440_version_fits(const P440Key *key)
{
	P440Writer counter = {NULL, 0, 0};

	/* No byte prints as more than ".post", but for the count of zeros. */
	if (key->length * strlen(".post") <= P440_MAX_VERSION / 2 &&
		!p440_is_end(key->bytes[key->length - 2]))
		return true;
	p440_version_print(&counter, key->bytes, key->length);
	return counter.length <= P440_MAX_VERSION;
}

bool
p440_version_is_spelled(const P440Key *key, P440Span text)
{
	char normal[P440_MAX_VERSION];
	P440Writer out = P440_WRITER(normal);

	p440_version_print(&out, key->bytes, key->length);
	return p440_same_text(p440_written(&out), text);
}
