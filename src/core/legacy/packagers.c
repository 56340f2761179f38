/*
 * packagers.c
 *	  Versions that dpkg and rpm order as PEP 440 does.
 *
 * To both, "~" sorts before the end of the text.  Between the end and a further
 * release number, dpkg has "+" and rpm has "^".  Both take 1.0.0 as later than
 * 1.0, so equal releases must be written alike: without trailing zeros, but
 * with at least two numbers.
 */
#include "packagers.h"

#define LARGEST_DEBIAN_EPOCH "2147483647"
#define LARGEST_RPM_EPOCH "4294967295"

static bool
epoch_fits(const uint8_t *epoch, const char *digits)
{
	uint8_t largest[sizeof(LARGEST_RPM_EPOCH)];
	size_t length =
		(size_t) (p440_number_encode(largest, p440_cstring(digits)) - largest);

	return *epoch == *largest ? memcmp(epoch, largest, length) <= 0
							  : *epoch < *largest;
}

static void
print_with(P440Writer *out, const P440Parts *parts, char after)
{
	if (parts->release != parts->start)
	{
		p440_number_print(out, p440_epoch(parts));
		p440_put(out, ':');
	}
	p440_release_print(out, parts, 2);
	if (p440_has_pre(parts))
	{
		p440_put(out, '~');
		p440_put_string(out, p440_phase_name(*parts->pre));
		p440_number_print(out, parts->pre + 1);
	}
	if (p440_has_post(parts))
	{
		p440_put(out, after);
		p440_put_string(out, "post");
		p440_number_print(out, parts->post + 1);
	}
	if (p440_has_dev(parts))
	{
		/* A dev release of the release itself comes before its alphas. */
		p440_put_string(out, parts->dev == parts->pre ? "~~dev" : "~dev");
		p440_number_print(out, parts->dev + 1);
	}
	if (p440_has_local(parts))
	{
		/* The word keeps every label before "post". */
		p440_put(out, after);
		p440_put_string(out, "local.");
		p440_local_print(out, parts);
	}
}

bool
p440_to_debian(P440Writer *out, const P440Parts *parts)
{
	print_with(out, parts, '+');
	return epoch_fits(p440_epoch(parts), LARGEST_DEBIAN_EPOCH);
}

bool
p440_to_rpm(P440Writer *out, const P440Parts *parts)
{
	print_with(out, parts, '^');
	return epoch_fits(p440_epoch(parts), LARGEST_RPM_EPOCH);
}
