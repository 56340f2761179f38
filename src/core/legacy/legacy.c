/*
 * legacy.c
 *	  The orderings of distutils, PEP 386 and setuptools, and those that were
 *	  proposed beside them, as keys.
 */
#include "legacy.h"

/* PEP 386 sorts "c" before "rc", and a final release's ".dev" after both. */
enum
{
	TAG_A = 1,
	TAG_B,
	TAG_C,
	TAG_RC,
	TAG_FINAL,
	TAG_DEV,
	TAG_END,
	TAG_POST
};

#define SETUPTOOLS_WORD 0x01
#define SETUPTOOLS_DIGITS 8

/* Passes on the NULL of an earlier refusal, so that calls can be chained. */
static uint8_t *
scan_number(P440Span *in, uint8_t *out)
{
	P440Span digits = p440_take(in, p440_is_digit);

	return out == NULL || p440_is_empty(digits)
			   ? NULL
			   : p440_number_encode(out, digits);
}

static uint8_t *
put_tag(uint8_t *out, uint8_t tag)
{
	if (out != NULL)
		*out++ = tag;
	return out;
}

/* Text has no NUL, so the one at the end sorts a prefix first. */
static uint8_t *
put_string(uint8_t *out, uint8_t tag, P440Span string)
{
	*out++ = tag;
	memcpy(out, string.start, p440_length(string));
	out += p440_length(string);
	*out++ = 0;
	return out;
}

/* The originals end their patterns in "$", which lets one newline follow. */
static uint8_t *
scan_end(P440Span *in, uint8_t *out)
{
	p440_accept(in, '\n');
	return p440_is_empty(*in) ? out : NULL;
}

/* N.N[.N][(a|b)N] */
uint8_t *
p440_strict_key(uint8_t *out, P440Span text)
{
	out = scan_number(&text, out);
	if (!p440_accept(&text, '.'))
		return NULL;
	out = scan_number(&text, out);
	out = p440_accept(&text, '.') ? scan_number(&text, out)
								  : put_tag(out, P440_NUMBER_ZERO);

	if (p440_accept(&text, 'a'))
		out = scan_number(&text, put_tag(out, TAG_A));
	else if (p440_accept(&text, 'b'))
		out = scan_number(&text, put_tag(out, TAG_B));
	else
		out = put_tag(out, TAG_FINAL);
	return scan_end(&text, out);
}

/* N(.N)*, with at least "least" numbers.  Trailing zeros do not count. */
static uint8_t *
scan_dotted(P440Span *in, uint8_t *out, size_t least)
{
	uint8_t *kept = out;
	size_t count = 0;

	do
	{
		uint8_t *number = out;

		out = scan_number(in, out);
		if (out == NULL)
			return NULL;
		if (*number != P440_NUMBER_ZERO)
			kept = out;
		count++;
	} while (p440_is_digit(p440_peek(in, 1)) && p440_accept(in, '.'));
	return count < least ? NULL : kept;
}

/* N.N(.N)*[(a|b|c|rc)N(.N)*][.postN][.devN] */
uint8_t *
p440_pep386_key(uint8_t *out, P440Span text)
{
	static const char *const phases[] = {
		[TAG_A] = "a", [TAG_B] = "b", [TAG_C] = "c", [TAG_RC] = "rc"};
	uint8_t phase = TAG_A;

	out = scan_dotted(&text, out, 2);
	while (phase < TAG_FINAL && !p440_accept_text(&text, phases[phase]))
		phase++;
	out = put_tag(out, phase);
	if (phase != TAG_FINAL)
		out = scan_dotted(&text, out, 1);

	if (p440_accept_text(&text, ".post"))
		out = scan_number(&text, put_tag(out, TAG_POST));
	if (p440_accept_text(&text, ".dev"))
		out = scan_number(&text, put_tag(out, TAG_DEV));
	return scan_end(&text, put_tag(out, TAG_END));
}

static bool
is_loose_other(char c)
{
	return !p440_is_digit(c) && !p440_is_lowercase(c) && c != '.';
}

/* Runs of digits, of lower-case letters and of anything else but dots. */
uint8_t *
p440_loose_key(uint8_t *out, P440Span text)
{
	if (p440_is_empty(text))
		return NULL;
	while (!p440_is_empty(text))
	{
		if (p440_is_digit(*text.start))
			out = p440_number_encode(out, p440_take(&text, p440_is_digit));
		else if (!p440_accept(&text, '.'))
			out = put_string(out, P440_TAG_HIGH,
							 p440_take(&text, p440_is_lowercase(*text.start)
												  ? p440_is_lowercase
												  : is_loose_other));
	}
	return out;
}

static bool
has_leading_zero(P440Span text)
{
	while (!p440_is_empty(text))
	{
		P440Span digits = p440_take(&text, p440_is_digit);

		if (p440_length(digits) > 1 && *digits.start == '0')
			return true;
		text.start += p440_is_empty(digits);
	}
	return false;
}

/*
 * N(.N)*[(a|b|c)N(.N)*[(dev|r|~)N(.N)*]].  The sketch's tuples would lose a
 * part that is all zeros, and put 0 after every version; its prose is followed.
 */
uint8_t *
p440_hastings_key(uint8_t *out, P440Span text)
{
	if (has_leading_zero(text))
		return NULL;
	out = scan_dotted(&text, out, 1);
	if (p440_is_one_of(p440_peek(&text, 0), "abc"))
	{
		out = put_tag(out, (uint8_t) (TAG_A + *text.start++ - 'a'));
		out = scan_dotted(&text, out, 1);
		if (p440_accept_text(&text, "dev") || p440_accept(&text, 'r') ||
			p440_accept(&text, '~'))
			out = scan_dotted(&text, put_tag(out, TAG_DEV), 1);
	}
	return p440_is_empty(text) ? put_tag(out, TAG_END) : NULL;
}

/* N(.N)*[WORD N(.N)*], where every word means the same. */
uint8_t *
p440_labianca_key(uint8_t *out, P440Span text)
{
	out = scan_dotted(&text, out, 1);
	if (!p440_is_empty(p440_take(&text, p440_is_letter)))
		out = scan_dotted(&text, put_tag(out, TAG_A), 1);
	return p440_is_empty(text) ? put_tag(out, TAG_END) : NULL;
}

/* N(.N)*[[.]REST], where a rest makes a pre-release and sorts as "loose". */
uint8_t *
p440_callahan_key(uint8_t *out, P440Span text)
{
	out = scan_dotted(&text, out, 1);
	if (out == NULL || p440_is_empty(text))
		return put_tag(out, TAG_END);
	p440_accept(&text, '.');
	return p440_peek(&text, 0) == '.'
			   ? NULL
			   : p440_loose_key(put_tag(out, TAG_A), text);
}

static bool
is_setuptools_other(char c)
{
	return is_loose_other(c) && c != '-';
}

static bool
is_word(P440Span span, const char *word)
{
	return p440_same_text(span, p440_cstring(word));
}

static P440Span
take_setuptools_word(P440Span *in)
{
	P440Span word;

	if (p440_accept(in, '-'))
		return p440_cstring("final-");
	word = p440_take(in, p440_is_lowercase(*in->start) ? p440_is_lowercase
													   : is_setuptools_other);
	if (is_word(word, "pre") || is_word(word, "preview") || is_word(word, "rc"))
		return p440_cstring("c");
	return is_word(word, "dev") ? p440_cstring("@") : word;
}

/*
 * A key in the making.  A word drops the zeros before it, and a pre-release
 * word first drops the dashes, so the parts are kept as a stack.
 */
typedef struct Parts
{
	uint8_t *start;
	uint8_t *out;
	size_t count;
	uint16_t offsets[P440_MAX_VERSION + 1];
} Parts;

static void
begin_part(Parts *parts)
{
	parts->offsets[parts->count++] = (uint16_t) (parts->out - parts->start);
}

static void
drop_trailing(Parts *parts, const uint8_t *part, size_t length)
{
	while (parts->count > 0 &&
		   parts->start + parts->offsets[parts->count - 1] + length ==
			   parts->out &&
		   memcmp(parts->out - length, part, length) == 0)
	{
		parts->count--;
		parts->out -= length;
	}
}

static void
add_word(Parts *parts, P440Span word)
{
	static const uint8_t dash[] = {
		SETUPTOOLS_WORD, 'f', 'i', 'n', 'a', 'l', '-', 0};
	static const uint8_t zero[] = {P440_NUMBER_ZERO};
	size_t length = p440_length(word);

	/* With its NUL, so that a prefix of "final" is before it too. */
	int order = memcmp(word.start, "final",
					   length < sizeof("final") ? length : sizeof("final"));

	if (order < 0 || (order == 0 && length < strlen("final")))
		drop_trailing(parts, dash, sizeof(dash));
	drop_trailing(parts, zero, sizeof(zero));
	begin_part(parts);
	parts->out = put_string(parts->out, SETUPTOOLS_WORD, word);
}

/* setuptools padded to eight digits and compared text: 100000000 < 20000000. */
static void
add_number(Parts *parts, P440Span digits)
{
	P440Span excess = p440_span(digits.end, 0);

	if (p440_length(digits) > SETUPTOOLS_DIGITS)
		excess.start = digits.end = digits.start + SETUPTOOLS_DIGITS;
	begin_part(parts);
	parts->out = p440_number_encode(parts->out, digits);
	if (!p440_is_empty(excess))
		parts->out = put_string(parts->out, P440_TAG_HIGH, excess);
}

uint8_t *
p440_setuptools_key(uint8_t *out, P440Span text)
{
	char lowered[P440_MAX_VERSION];
	P440Writer lower = P440_WRITER(lowered);
	Parts parts;

	parts.start = parts.out = out;
	parts.count = 0;
	for (; !p440_is_empty(text); text.start++)
		p440_put(&lower, p440_lower(*text.start));

	for (text = p440_written(&lower); !p440_is_empty(text);)
	{
		if (p440_is_digit(*text.start))
			add_number(&parts, p440_take(&text, p440_is_digit));
		else if (!p440_accept(&text, '.'))
			add_word(&parts, take_setuptools_word(&text));
	}
	add_word(&parts, p440_cstring("final"));
	return parts.out;
}
