/*
 * pattern.c
 *	  The matcher for the patterns that pattern.h describes.
 */
#include "pattern.h"

#define MOST_CAPTURES 4
#define SHORTEST_HASH 6

typedef struct Captures
{
	P440Span spans[MOST_CAPTURES];
	size_t count;
} Captures;

static bool
is_filler(char c)
{
	return p440_is_separator(c) || c == '~' || c == ' ';
}

static bool
accept_hash(P440Span *in)
{
	P440Span word = p440_take(in, p440_is_alnum);

	return p440_length(word) >= SHORTEST_HASH && p440_all(word, p440_is_hex) &&
		   !p440_all(word, p440_is_digit);
}

/* "*pattern" is at the "(", and is left at the ")" if a choice matches. */
static bool
accept_choice(P440Span *in, const char **pattern)
{
	for (const char *choice = *pattern; *choice != ')';)
	{
		size_t length = strcspn(++choice, "|)");
		size_t same = 0;

		while (same < length && p440_lower(p440_peek(in, same)) == choice[same])
			same++;
		choice += length;
		if (same == length && !(p440_is_letter(choice[-1]) &&
								p440_is_letter(p440_peek(in, length))))
		{
			in->start += length;
			*pattern = strchr(choice, ')');
			return true;
		}
	}
	return false;
}

static void
capture(Captures *captures, P440Span span)
{
	if (captures->count < MOST_CAPTURES)
		captures->spans[captures->count++] = span;
}

static bool
accept_item(P440Span *in, const char **pattern, Captures *captures)
{
	char next = p440_peek(in, 0);

	switch (**pattern)
	{
		case '#':
		case '?':
			capture(captures, p440_take(in, p440_is_digit));
			return **pattern == '?' || p440_is_digit(next);
		case '@':
			if (!p440_is_letter(next))
				return false;
			capture(captures, p440_span(in->start++, 1));
			return true;
		case '%':
			return accept_hash(in);
		case '~':
			p440_take(in, is_filler);
			return true;
		case '(':
			return accept_choice(in, pattern);
		case '/':
			return !p440_is_alnum(next);
		case '$':
			return p440_is_empty(*in);
		default:
			return p440_lower(next) == **pattern && p440_accept(in, next);
	}
}

static void
put_capture(P440Writer *out, P440Span span)
{
	if (p440_is_empty(span))
		p440_put(out, '0');
	else if (p440_is_letter(*span.start))
		p440_put_unsigned(out, (size_t) (p440_lower(*span.start) - 'a') + 1);
	else
		p440_put_span(out, span);
}

bool
p440_pattern_rewrite(P440Span *in, const char *pattern, const char *replacement,
					 P440Writer *out)
{
	P440Span rest = *in;
	Captures captures = {.count = 0};
	size_t used = 0;

	for (; *pattern != '\0'; pattern++)
		if (!accept_item(&rest, &pattern, &captures))
			return false;
	*in = rest;

	for (; *replacement != '\0'; replacement++)
	{
		if (*replacement == '#' && used < captures.count)
			put_capture(out, captures.spans[used++]);
		else
			p440_put(out, *replacement);
	}
	return true;
}

bool
p440_pattern_accept(P440Span *in, const char *pattern)
{
	P440Writer nowhere = {NULL, 0, 0};

	return p440_pattern_rewrite(in, pattern, "", &nowhere);
}

void
p440_put_as_local(P440Writer *out, P440Span text)
{
	char mark = '+';

	while (!p440_is_empty(text))
	{
		P440Span segment = p440_take(&text, p440_is_alnum);

		if (p440_is_empty(segment))
			text.start++;
		else
		{
			p440_put(out, mark);
			p440_put_span(out, segment);
			mark = '.';
		}
	}
}
