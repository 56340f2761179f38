/*
 * quoted.c
 *	  Python's escape sequences.
 */
#include "quoted.h"

/* What an escape stands for, if not a code point. */
enum
{
	LAST_CODE_POINT = 0x10FFFF,
	NOTHING,
	NAMED,
	INVALID
};

static uint32_t
take_hex(P440Span *in, int digits)
{
	uint32_t value = 0;

	for (; digits > 0; digits--)
	{
		if (!p440_is_hex(p440_peek(in, 0)))
			return INVALID;
		value = value * 16 + (uint32_t) p440_hex_value(*in->start++);
	}
	return value <= LAST_CODE_POINT ? value : INVALID;
}

static bool
is_octal(char c)
{
	return c >= '0' && c <= '7';
}

static uint32_t
take_octal(P440Span *in)
{
	uint32_t value = 0;

	for (int i = 0; i < 3 && is_octal(p440_peek(in, 0)); i++)
		value = value * 8 + (uint32_t) (*in->start++ - '0');
	return value;
}

static bool
is_in_character_name(char c)
{
	return p440_is_alnum(c) || c == ' ' || c == '-';
}

/* Read what follows a backslash. */
static uint32_t
take_escape(P440Span *in)
{
	static const char letters[] = "abfnrtv\\'\"";
	static const char meanings[] = "\a\b\f\n\r\t\v\\'\"";

	if (p440_is_empty(*in))
		return INVALID;
	if (p440_is_one_of(*in->start, letters))
		return (uint32_t) meanings[strchr(letters, *in->start++) - letters];
	if (is_octal(*in->start))
		return take_octal(in);
	if (p440_accept(in, 'x'))
		return take_hex(in, 2);
	if (p440_accept(in, 'u'))
		return take_hex(in, 4);
	if (p440_accept(in, 'U'))
		return take_hex(in, 8);
	if (p440_accept(in, 'N'))
		return p440_accept(in, '{') &&
					   !p440_is_empty(p440_take(in, is_in_character_name)) &&
					   p440_accept(in, '}')
				   ? NAMED
				   : INVALID;
	if (p440_accept_text(in, "\r\n") || p440_accept(in, '\r') ||
		p440_accept(in, '\n'))
		return NOTHING;
	return '\\';
}

bool
p440_quoted_scan(P440Span *in, P440Span *body, P440Error *error)
{
	char quote = *in->start++;
	P440Span rest = *body = p440_take_until(in, quote);

	if (body->end == in->end)
		return p440_unexpected(error, in->end,
							   "A quoted string is not closed.");
	while (!p440_is_empty(rest))
	{
		const char *at = rest.start++;

		if (*at == '\n' || *at == '\r')
			return p440_unexpected(error, at,
								   "A quoted string cannot span lines.");
		if (*at == '\\' && take_escape(&rest) == INVALID)
			return p440_unexpected(error, at,
								   "The escape sequence is not valid.");
	}
	return true;
}

static void
put_utf8(P440Writer *out, uint32_t character)
{
	static const uint8_t leads[] = {0x00, 0xC0, 0xE0, 0xF0};
	int more = (character > 0x7F) + (character > 0x7FF) + (character > 0xFFFF);

	p440_put(out, (int) (leads[more] | character >> 6 * more));
	while (more-- > 0)
		p440_put(out, (int) (0x80 | (character >> 6 * more & 0x3F)));
}

bool
p440_quoted_decode(P440Writer *out, P440Span body, bool is_utf8)
{
	while (!p440_is_empty(body))
	{
		uint32_t character;

		if (!p440_accept(&body, '\\'))
		{
			p440_put(out, *body.start++);
			continue;
		}
		character = take_escape(&body);
		if (character == NOTHING)
			continue;
		if (character > (is_utf8 ? LAST_CODE_POINT : 0x7F))
			return false;
		put_utf8(out, character);
	}
	return true;
}
