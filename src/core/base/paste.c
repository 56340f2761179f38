/*
 * paste.c
 *	  The table of pasted characters, for error messages and for repairs.
 */
#include "paste.h"

typedef struct Pasted
{
	uint32_t first;
	uint32_t last;
	const char *meant;
	const char *name;
} Pasted;

/* The first row that holds a character applies. */
static const Pasted pasted[] = {
	{'\t', '\t', " ", "tab"},
	{'\n', '\r', " ", "line break"},
	{0x01, 0x1F, "", "control character"},
	{' ', ' ', " ", "space"},
	{'"', '"', "'", "quotation mark"},
	{'\'', '\'', "'", "quotation mark"},
	{'`', '`', "'", "quotation mark"},
	{0x7F, 0x9F, "", "control character"},
	{0xA0, 0xA0, " ", "no-break space"},
	{0xAB, 0xAB, "'", "quotation mark"},
	{0xAD, 0xAD, "", "soft hyphen"},
	{0xBB, 0xBB, "'", "quotation mark"},
	{0x2000, 0x200A, " ", "typographic space"},
	{0x200B, 0x200B, "", "zero-width space"},
	{0x200C, 0x200F, "", "invisible formatting character"},
	{0x2010, 0x2015, "-", "typographic dash"},
	{0x2018, 0x201F, "'", "quotation mark"},
	{0x2028, 0x2029, " ", "line break"},
	{0x202A, 0x202E, "", "invisible formatting character"},
	{0x202F, 0x202F, " ", "narrow no-break space"},
	{0x2060, 0x2069, "", "invisible formatting character"},
	{0x2212, 0x2212, "-", "typographic dash"},
	{0x3000, 0x3000, " ", "typographic space"},
	{0xFEFF, 0xFEFF, "", "byte-order mark"},
};

static const Pasted *
find_pasted(uint32_t character)
{
	for (size_t i = 0; i < P440_LENGTHOF(pasted); i++)
		if (character >= pasted[i].first && character <= pasted[i].last)
			return &pasted[i];
	return NULL;
}

uint32_t
p440_utf8_next(P440Span *in)
{
	uint32_t character = (uint8_t) *in->start++;
	size_t more = character >= 0xF0 ? 3 : character >= 0xE0 ? 2 : 1;

	if (character < 0x80)
		return character;
	if (character < 0xC2 || character > 0xF4)
		return P440_REPLACEMENT_CHARACTER;

	character &= 0x3FU >> more;
	for (size_t i = 0; i < more; i++)
	{
		uint8_t byte = (uint8_t) p440_peek(in, i);

		if ((byte & 0xC0) != 0x80)
			return P440_REPLACEMENT_CHARACTER;
		character = character << 6 | (byte & 0x3F);
	}
	in->start += more;
	return character;
}

const char *
p440_character_name(uint32_t character)
{
	const Pasted *found = find_pasted(character);

	return found != NULL ? found->name : NULL;
}

static bool
is_wrapping(char c)
{
	return c == ' ' || c == '\'';
}

P440Span
p440_unpaste(P440Writer *out, P440Span text)
{
	while (!p440_is_empty(text))
	{
		const char *start = text.start;
		const Pasted *found = find_pasted(p440_utf8_next(&text));

		p440_put_span(out, found != NULL ? p440_cstring(found->meant)
										 : (P440Span){start, text.start});
	}
	return p440_trim(p440_written(out), is_wrapping);
}

P440Span
p440_unescape(P440Writer *out, P440Span text)
{
	while (!p440_is_empty(text))
	{
		if (p440_accept_word(&text, "%2b"))
			p440_put(out, '+');
		else if (p440_accept_word(&text, "%21"))
			p440_put(out, '!');
		else
			p440_put(out, *text.start++);
	}
	return p440_written(out);
}
