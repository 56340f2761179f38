/*
 * version.h
 *	  Versions as text: from any spelling to a key, and from a key to the
 *	  normal form.
 */
#ifndef P440_VERSION_H
#define P440_VERSION_H

#include "key.h"

/* Read a whole text, with or without whitespace around it. */
extern bool p440_version_parse(P440Span text, P440Key *key, P440Error *error);

/* Read the longest version at the start of "in", and leave what follows. */
extern bool p440_version_scan(P440Span *in, P440Key *key, P440Error *error);

/* Refuse the text that follows a version, pointing at its first word. */
extern bool p440_version_refuse_rest(P440Span rest, P440Error *error);

/* Read any spelling of a pre-release phase.  Returns its tag, or 0. */
extern uint8_t p440_phase_scan(P440Span *in);
extern const char *p440_phase_name(uint8_t tag);

extern void p440_version_print(P440Writer *out, const uint8_t *key,
							   size_t length);

/* The release, padded to "count" numbers; the local label, without its "+". */
extern void p440_release_print(P440Writer *out, const P440Parts *parts,
							   size_t count);
extern void p440_local_print(P440Writer *out, const P440Parts *parts);

/* Whether a valid version is only release numbers, with no leading zeros. */
static inline bool
p440_is_plain_release(P440Span version)
{
	for (const char *at = version.start; at < version.end; at++)
	{
		const char *number = at;

		while (at < version.end && p440_is_digit(*at))
			at++;
		if (at == number || (*number == '0' && at > number + 1))
			return false;
		if (at == version.end)
			return true;
		if (*at != '.')
			break;
	}
	return false;
}

/* Whether a key's normal form is within the size limit. */
extern bool p440_version_fits(const P440Key *key);

/* Whether "text" is the normal form of "key", byte for byte. */
extern bool p440_version_is_spelled(const P440Key *key, P440Span text);

#endif /* P440_VERSION_H */
