/*
 * number.h
 *	  A code for whole numbers of any size whose bytes compare as the numbers
 *	  do.  No code is a prefix of another.
 *
 *	  0 to 159          20+n
 *	  160 to 9999       C0+n/200  20+n%200
 *	  5 to 26 digits    F2+pairs-3, then 20+pair for each pair of digits
 *	  more              FD, the code of the count of pairs, then the pairs
 *
 * So 7 is 27, 2024 is CA 38, and 20240131 is F3 34 38 21 3F.  Every byte lies
 * between 20 and FD, which leaves the others free to serve as tags.
 */
#ifndef P440_NUMBER_H
#define P440_NUMBER_H

#include "core/base/text.h"

#define P440_NUMBER_BASE 0x20
#define P440_NUMBER_ZERO P440_NUMBER_BASE
#define P440_ONE_BYTE_LIMIT 160

extern uint8_t *p440_number_encode_any(uint8_t *out, P440Span digits);

/*
 * Write the code of a run of digits and return its end.  An empty run is zero.
 * The code is never longer than the digits, or than one byte.
 */
static inline uint8_t *
p440_number_encode(uint8_t *out, P440Span digits)
{
	const char *d = digits.start;

	if (p440_length(digits) == 1)
		*out = (uint8_t) (P440_NUMBER_BASE + (d[0] - '0'));
	else if (p440_length(digits) == 2)
		*out = (uint8_t) (P440_NUMBER_BASE + (d[0] - '0') * 10 + (d[1] - '0'));
	else
		return p440_number_encode_any(out, digits);
	return out + 1;
}

/* Write the code of 99...9 with three pairs of digits or more. */
extern uint8_t *p440_number_nines(uint8_t *out, size_t pairs);

extern const uint8_t *p440_number_skip_any(const uint8_t *code);
extern const uint8_t *p440_number_print_any(P440Writer *out,
											const uint8_t *code);

/* These two return the end of the code that they read. */
static inline const uint8_t *
p440_number_skip(const uint8_t *code)
{
	return *code < P440_NUMBER_BASE + P440_ONE_BYTE_LIMIT
			   ? code + 1
			   : p440_number_skip_any(code);
}

static inline const uint8_t *
p440_number_print(P440Writer *out, const uint8_t *code)
{
	if (*code > P440_NUMBER_BASE + 9)
		return p440_number_print_any(out, code);
	p440_put(out, '0' + *code - P440_NUMBER_BASE);
	return code + 1;
}

/* Write the code of one more than "code" and return its end. */
extern uint8_t *p440_number_increment(uint8_t *out, const uint8_t *code);

#endif /* P440_NUMBER_H */
