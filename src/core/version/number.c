/*
 * number.c
 *	  Encoding and decoding of the number code that number.h describes.
 */
#include "number.h"

#include "core/base/error.h"

#define TWO_BYTES 0xC0
#define TWO_BYTES_RADIX 200
#define TWO_BYTES_DIGITS 4
#define PAIRS 0xF2
#define FEWEST_PAIRS 3
#define COUNTED_PAIRS 0xFD

static bool
is_zero(char c)
{
	return c == '0';
}

static uint8_t *
encode_small(uint8_t *out, size_t value)
{
	if (value >= P440_ONE_BYTE_LIMIT)
	{
		*out++ = (uint8_t) (TWO_BYTES + value / TWO_BYTES_RADIX);
		value %= TWO_BYTES_RADIX;
	}
	*out++ = (uint8_t) (P440_NUMBER_BASE + value);
	return out;
}

static size_t
decode_small(const uint8_t **code)
{
	size_t value = 0;

	if (**code >= TWO_BYTES)
		value = (size_t) (*(*code)++ - TWO_BYTES) * TWO_BYTES_RADIX;
	return value + (size_t) (*(*code)++ - P440_NUMBER_BASE);
}

/* The length prefix of a number of five digits or more. */
static uint8_t *
encode_pair_count(uint8_t *out, size_t pairs)
{
	if (pairs - FEWEST_PAIRS >= COUNTED_PAIRS - PAIRS)
	{
		*out = COUNTED_PAIRS;
		return encode_small(out + 1, pairs);
	}
	*out = (uint8_t) (PAIRS + pairs - FEWEST_PAIRS);
	return out + 1;
}

static size_t
decode_pair_count(const uint8_t **code)
{
	uint8_t first = *(*code)++;

	if (first == COUNTED_PAIRS)
		return decode_small(code);
	return (size_t) (first - PAIRS) + FEWEST_PAIRS;
}

uint8_t *
p440_number_encode_any(uint8_t *out, P440Span digits)
{
	const char *d;
	size_t pairs;

	p440_take(&digits, is_zero);
	d = digits.start;
	if (p440_length(digits) <= TWO_BYTES_DIGITS)
	{
		size_t value = 0;

		for (; d < digits.end; d++)
			value = value * 10 + (size_t) (*d - '0');
		return encode_small(out, value);
	}

	pairs = (p440_length(digits) + 1) / 2;
	out = encode_pair_count(out, pairs);
	if (p440_length(digits) % 2 == 1)
		*out++ = (uint8_t) (P440_NUMBER_BASE + (*d++ - '0'));
	for (; d < digits.end; d += 2)
		*out++ =
			(uint8_t) (P440_NUMBER_BASE + (d[0] - '0') * 10 + (d[1] - '0'));
	return out;
}

uint8_t *
p440_number_nines(uint8_t *out, size_t pairs)
{
	out = encode_pair_count(out, pairs);
	memset(out, P440_NUMBER_BASE + 99, pairs);
	return out + pairs;
}

const uint8_t *
p440_number_skip_any(const uint8_t *code)
{
	size_t pairs;

	if (*code < PAIRS)
		return code + (*code < TWO_BYTES ? 1 : 2);
	pairs = decode_pair_count(&code);
	return code + pairs;
}

const uint8_t *
p440_number_print_any(P440Writer *out, const uint8_t *code)
{
	size_t pairs;

	if (*code < PAIRS)
	{
		p440_put_unsigned(out, decode_small(&code));
		return code;
	}

	pairs = decode_pair_count(&code);
	for (size_t i = 0; i < pairs; i++)
	{
		int pair = code[i] - P440_NUMBER_BASE;

		if (i > 0 || pair >= 10)
			p440_put(out, '0' + pair / 10);
		p440_put(out, '0' + pair % 10);
	}
	return code + pairs;
}

uint8_t *
p440_number_increment(uint8_t *out, const uint8_t *code)
{
	char digits[1 + P440_MAX_VERSION];
	P440Writer text = P440_WRITER(digits);
	size_t last;

	p440_put(&text, '0'); /* takes the carry */
	p440_number_print(&text, code);
	for (last = p440_length(p440_written(&text)) - 1; digits[last] == '9';
		 last--)
		digits[last] = '0';
	digits[last]++;
	return p440_number_encode_any(out, p440_written(&text));
}
