/*
 * target.c
 *	  A libFuzzer target for the invariant that -DTARGET names.  The input is
 *	  cut into its three texts at the first two "|".
 */
#include "../core/invariants.h"

extern int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int
LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	P440Span rest = p440_span((const char *) data, size);
	P440Span texts[INVARIANT_TEXTS];

	for (int i = 0; i < INVARIANT_TEXTS; i++)
	{
		const char *bar = memchr(rest.start, '|', p440_length(rest));

		texts[i] = rest;
		if (bar != NULL && i < INVARIANT_TEXTS - 1)
		{
			texts[i].end = bar;
			rest.start = bar + 1;
		}
	}
	check_copies(TARGET, texts);
	return 0;
}
