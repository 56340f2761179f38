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

	for (const char *at = name.start; at < name.end;)
	{
		size_t left = (size_t) (name.end - at);
		const char *stop =
			left > BYTES_BETWEEN_CHECKS ? at + BYTES_BETWEEN_CHECKS : name.end;

		for (; at < stop; at++)
			if (p440_is_lowercase(*at))
				p440_put(&local, *at);
			else if (!p440_is_separator(*at))
				p440_put(&local, p440_lower(*at));
			else if (at == name.start || !p440_is_separator(at[-1]))
				p440_put(&local, '-');
		if (at < name.end)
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
