/*
 * name.c
 *	  Normal forms of names: lower case, with a "-" for each run of separators.
 */
#include "name.h"

#include "core/base/host.h"

/* A name has no size limit. */
#define BYTES_BETWEEN_CHECKS 65536

void
p440_name_normalize(P440Writer *out, P440Span name)
{
	P440Writer local = *out; /* which no write to the data can change */

	for (size_t i = 0; i < p440_length(name); i++)
	{
		char c = name.start[i];

		if (p440_is_lowercase(c))
			p440_put(&local, c);
		else if (!p440_is_separator(c))
			p440_put(&local, p440_lower(c));
		else if (i == 0 || !p440_is_separator(name.start[i - 1]))
			p440_put(&local, '-');
		if ((i + 1) % BYTES_BETWEEN_CHECKS == 0)
			p440_check_cancel();
	}
	*out = local;
}

bool
p440_name_accept(P440Span *in, P440Span name)
{
	P440Span rest = *in;

	if (p440_is_empty(name))
		return false;
	while (!p440_is_empty(name))
	{
		if (!p440_is_empty(p440_take(&name, p440_is_separator)))
		{
			if (p440_is_empty(p440_take(&rest, p440_is_separator)))
				return false;
		}
		else if (p440_is_empty(rest) ||
				 p440_lower(*rest.start++) != p440_lower(*name.start++))
			return false;
	}
	*in = rest;
	return true;
}
