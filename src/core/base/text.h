/*
 * text.h
 *	  Reading and writing text: spans, a scanner, a bounded writer, and ASCII
 *	  character classes that do not depend on the locale.
 */
#ifndef P440_TEXT_H
#define P440_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#define P440_LENGTHOF(array) (sizeof(array) / sizeof((array)[0]))

/*
 * Text that something else owns, not NUL-terminated.  A parser takes one by
 * pointer and moves "start" past what it has read.
 */
typedef struct P440Span
{
	const char *start;
	const char *end;
} P440Span;

/* Output to a fixed buffer.  What does not fit is counted but not written. */
typedef struct P440Writer
{
	char *data;
	size_t room;
	size_t length;
} P440Writer;

#define P440_WRITER(array)                                                     \
	{                                                                          \
		(array), sizeof(array), 0                                              \
	}

static inline bool
p440_is_digit(char c)
{
	return c >= '0' && c <= '9';
}

static inline char
p440_lower(char c)
{
	return (char) (c >= 'A' && c <= 'Z' ? c + ('a' - 'A') : c);
}

static inline bool
p440_is_lowercase(char c)
{
	return c >= 'a' && c <= 'z';
}

static inline bool
p440_is_letter(char c)
{
	return p440_is_lowercase(p440_lower(c));
}

static inline bool
p440_is_alnum(char c)
{
	return p440_is_digit(c) || p440_is_letter(c);
}

static inline bool
p440_is_hex(char c)
{
	return p440_is_digit(c) || (p440_lower(c) >= 'a' && p440_lower(c) <= 'f');
}

static inline int
p440_hex_value(char digit)
{
	return p440_is_digit(digit) ? digit - '0' : p440_lower(digit) - 'a' + 10;
}

static inline bool
p440_is_ascii(char c)
{
	return (unsigned char) c < 0x80;
}

/* The six that PEP 440 lists: space, \t, \n, \v, \f and \r. */
static inline bool
p440_is_space(char c)
{
	return c == ' ' || (c >= '\t' && c <= '\r');
}

/* Whitespace within a line. */
static inline bool
p440_is_blank(char c)
{
	return c == ' ' || c == '\t';
}

static inline bool
p440_is_separator(char c)
{
	return c == '.' || c == '-' || c == '_';
}

static inline bool
p440_is_one_of(char c, const char *set)
{
	return c != '\0' && strchr(set, c) != NULL;
}

static inline P440Span
p440_span(const char *start, size_t length)
{
	return (P440Span){start, start + length};
}

static inline P440Span
p440_cstring(const char *string)
{
	return p440_span(string, strlen(string));
}

static inline size_t
p440_length(P440Span span)
{
	return (size_t) (span.end - span.start);
}

static inline bool
p440_is_empty(P440Span span)
{
	return span.start == span.end;
}

static inline bool
p440_same_text(P440Span a, P440Span b)
{
	return p440_length(a) == p440_length(b) &&
		   memcmp(a.start, b.start, p440_length(a)) == 0;
}

static inline bool
p440_is_text(P440Span span, const char *string)
{
	return p440_same_text(span, p440_cstring(string));
}

static inline int
p440_order(size_t a, size_t b)
{
	return (a > b) - (a < b);
}

/* For qsort() and bsearch() over spans: bytewise, with a prefix first. */
static inline int
p440_span_order(const void *a, const void *b)
{
	size_t x = p440_length(*(const P440Span *) a);
	size_t y = p440_length(*(const P440Span *) b);
	int order = memcmp(((const P440Span *) a)->start,
					   ((const P440Span *) b)->start, x < y ? x : y);

	return order != 0 ? order : p440_order(x, y);
}

/* The character "ahead" places on, or NUL past the end. */
static inline char
p440_peek(const P440Span *in, size_t ahead)
{
	return (char) (ahead < p440_length(*in) ? in->start[ahead] : '\0');
}

static inline bool
p440_accept(P440Span *in, char c)
{
	if (p440_is_empty(*in) || *in->start != c)
		return false;
	in->start++;
	return true;
}

/* Read "word" if it is next, in either case.  "word" is in lower case. */
static inline bool
p440_accept_word(P440Span *in, const char *word)
{
	size_t i = 0;

	for (; word[i] != '\0'; i++)
		if (p440_lower(p440_peek(in, i)) != word[i])
			return false;
	in->start += i;
	return true;
}

/* Read "string" if it is next, in just that case. */
static inline bool
p440_accept_text(P440Span *in, const char *string)
{
	if (p440_length(*in) < strlen(string) ||
		memcmp(in->start, string, strlen(string)) != 0)
		return false;
	in->start += strlen(string);
	return true;
}

/* Read up to the next "mark" or the end, and skip the mark. */
static inline P440Span
p440_take_until(P440Span *in, char mark)
{
	const char *found = memchr(in->start, mark, p440_length(*in));
	P440Span before = {in->start, found != NULL ? found : in->end};

	in->start = before.end + (found != NULL);
	return before;
}

/* Read the longest run of characters in a class, which may be empty. */
static inline P440Span
p440_take(P440Span *in, bool (*in_class)(char))
{
	P440Span run = {in->start, in->start};

	while (run.end < in->end && in_class(*run.end))
		run.end++;
	in->start = run.end;
	return run;
}

static inline bool
p440_accept_after_blanks(P440Span *in, char c)
{
	p440_take(in, p440_is_blank);
	return p440_accept(in, c);
}

static inline bool
p440_all(P440Span span, bool (*in_class)(char))
{
	p440_take(&span, in_class);
	return p440_is_empty(span);
}

static inline bool
p440_contains(P440Span span, char c)
{
	return memchr(span.start, c, p440_length(span)) != NULL;
}

static inline size_t
p440_count(P440Span span, char c)
{
	size_t count = 0;

	for (; !p440_is_empty(span) &&
		   (span.start = memchr(span.start, c, p440_length(span))) != NULL;
		 span.start++)
		count++;
	return count;
}

static inline P440Span
p440_trim(P440Span span, bool (*in_class)(char))
{
	p440_take(&span, in_class);
	while (span.end > span.start && in_class(span.end[-1]))
		span.end--;
	return span;
}

static inline void
p440_put(P440Writer *out, int c)
{
	if (out->length < out->room)
		out->data[out->length] = (char) c;
	out->length++;
}

static inline void
p440_put_span(P440Writer *out, P440Span span)
{
	size_t length = p440_length(span);
	size_t at = out->length;

	out->length += length;
	if (out->length > out->room)
		length = at < out->room ? out->room - at : 0;
	if (length > 0)
		memcpy(out->data + at, span.start, length);
}

static inline void
p440_put_string(P440Writer *out, const char *string)
{
	for (; *string != '\0'; string++)
		p440_put(out, *string);
}

static inline void
p440_put_unsigned(P440Writer *out, size_t value)
{
	char digits[20];
	size_t count = 0;

	do
		digits[count++] = (char) ('0' + value % 10);
	while ((value /= 10) > 0);
	while (count > 0)
		p440_put(out, digits[--count]);
}

static inline bool
p440_overflowed(const P440Writer *out)
{
	return out->length > out->room;
}

/* What was written, as far as it fitted. */
static inline P440Span
p440_written(const P440Writer *out)
{
	return p440_span(out->data, p440_overflowed(out) ? out->room : out->length);
}

#endif /* P440_TEXT_H */
