/*
 * version_parse.c
 *	  The one parser for versions.  It writes the key as it reads:
 *
 *	  version = ["v"] [N "!"] N ("." N)* [pre] [post] [dev] [local]
 *	  pre     = [sep] phase [sep] [N]
 *	  phase   = "a" | "alpha" | "b" | "beta" | "c" | "rc" | "pre" | "preview"
 *	  post    = "-" N | [sep] ("post" | "rev" | "r") [sep] [N]
 *	  dev     = [sep] "dev" [sep] [N]
 *	  local   = "+" segment (sep segment)*
 *
 * Each scan function takes the end of the key so far and returns its new end.
 */
#include "version.h"

/*
 * More than the parser ever looks ahead, and more than the normal form can add
 * to a spelling ("1ardev" is "1a0.post0.dev0").
 */
#define SLACK 16

typedef struct Spelling
{
	const char *word;
	uint8_t tag;
} Spelling;

/* A word comes before any other that is its prefix. */
static const Spelling pre_words[] = {
	{"alpha", P440_TAG_A},    {"a", P440_TAG_A},    {"beta", P440_TAG_B},
	{"b", P440_TAG_B},        {"rc", P440_TAG_RC},  {"c", P440_TAG_RC},
	{"preview", P440_TAG_RC}, {"pre", P440_TAG_RC}, {NULL, 0}};
static const Spelling post_words[] = {{"post", P440_TAG_POST},
									  {"rev", P440_TAG_POST},
									  {"r", P440_TAG_POST},
									  {NULL, 0}};
static const Spelling dev_words[] = {{"dev", P440_TAG_DEV}, {NULL, 0}};

static uint8_t
scan_word(P440Span *in, const Spelling *words)
{
	char first = p440_lower(p440_peek(in, 0));

	for (; words->word != NULL; words++)
		if (*words->word == first && p440_accept_word(in, words->word))
			break;
	return words->tag;
}

static void
skip_separator(P440Span *in)
{
	if (p440_is_separator(p440_peek(in, 0)))
		in->start++;
}

/* Read "mark" if a digit follows it. */
static inline bool
accept_before_digit(P440Span *in, char mark)
{
	if (p440_length(*in) < 2 || *in->start != mark ||
		!p440_is_digit(in->start[1]))
		return false;
	in->start++;
	return true;
}

static inline uint8_t *
scan_number(P440Span *in, uint8_t *out)
{
	return p440_number_encode(out, p440_take(in, p440_is_digit));
}

/* Read a run of digits, of which the caller has seen the first. */
static inline P440Span
take_digits(P440Span *in)
{
	const char *start = in->start++;

	return (P440Span){start, p440_take(in, p440_is_digit).end};
}

static inline uint8_t *
scan_epoch_and_release(P440Span *in, uint8_t *out, size_t *dropped_zeros)
{
	P440Span digits = take_digits(in);
	uint8_t *kept;

	if (accept_before_digit(in, '!'))
	{
		kept = p440_number_encode(out + 1, digits);
		if (out[1] != P440_NUMBER_ZERO)
		{
			*out = P440_TAG_HIGH;
			out = kept;
		}
		digits = take_digits(in);
	}

	kept = out = p440_number_encode(out, digits);
	while (accept_before_digit(in, '.'))
	{
		const uint8_t *number = out;

		out = p440_number_encode(out, take_digits(in));
		if (*number != P440_NUMBER_ZERO)
			kept = out;
	}
	*dropped_zeros = (size_t) (out - kept); /* a zero is one byte */
	return kept;
}

/* [sep] word [sep] [N], where a missing number is 0. */
static inline uint8_t *
scan_suffix(P440Span *in, uint8_t *out, const Spelling *words)
{
	P440Span ahead = *in;

	if (p440_is_empty(ahead))
		return out;
	skip_separator(&ahead);
	*out = scan_word(&ahead, words);
	if (*out == 0)
		return out;
	skip_separator(&ahead);
	*in = ahead;
	return scan_number(in, out + 1);
}

static uint8_t *
scan_post(P440Span *in, uint8_t *out)
{
	if (!accept_before_digit(in, '-'))
		return scan_suffix(in, out, post_words);
	*out = P440_TAG_POST;
	return scan_number(in, out + 1);
}

static uint8_t *
scan_local(P440Span *in, uint8_t *out)
{
	bool more = p440_peek(in, 0) == '+';

	for (; more && p440_is_alnum(p440_peek(in, 1));
		 more = p440_is_separator(p440_peek(in, 0)))
	{
		P440Span segment;

		in->start++;
		segment = p440_take(in, p440_is_alnum);
		*out++ = P440_TAG_LOCAL;
		if (p440_all(segment, p440_is_digit))
		{
			*out++ = P440_TAG_HIGH;
			out = p440_number_encode(out, segment);
		}
		else
			for (; segment.start < segment.end; segment.start++)
				*out++ = (uint8_t) p440_lower(*segment.start);
	}
	return out;
}

uint8_t
p440_phase_scan(P440Span *in)
{
	return scan_word(in, pre_words);
}

bool
p440_version_scan(P440Span *in, P440Key *key, P440Error *error)
{
	P440Span rest = *in;
	uint8_t *out;
	size_t dropped_zeros;
	size_t length;

	/* This is what keeps the key inside its buffer. */
	if (p440_length(rest) > P440_MAX_VERSION + SLACK)
		rest.end = rest.start + P440_MAX_VERSION + SLACK;

	p440_accept_word(&rest, "v");
	if (!p440_is_digit(p440_peek(&rest, 0)))
		return p440_unexpected(
			error, p440_is_letter(p440_peek(&rest, 0)) ? in->start : rest.start,
			"A version starts with a number.");

	out = scan_epoch_and_release(&rest, key->bytes, &dropped_zeros);
	if (!p440_is_empty(rest))
	{
		P440Span suffixes = rest;

		out = scan_suffix(&suffixes, out, pre_words);
		out = scan_post(&suffixes, out);
		out = scan_suffix(&suffixes, out, dev_words);
		out = scan_local(&suffixes, out);
		rest = suffixes;
	}
	p440_key_finish(key, out, dropped_zeros);

	length = (size_t) (rest.start - in->start);
	if (length > P440_MAX_VERSION - SLACK &&
		(length > P440_MAX_VERSION || !p440_version_fits(key)))
		return p440_too_long(error, P440_VERSION_TOO_LONG);
	in->start = rest.start;
	return true;
}

bool
p440_version_refuse_rest(P440Span rest, P440Error *error)
{
	const char *at = rest.start;
	char second = p440_peek(&rest, 1);
	bool is_unseen = second != '\0' && (second < ' ' || second > '~');

	/* In "1.0-final" the fault is the word, not the dash. */
	if ((p440_is_separator(*at) && p440_is_letter(second)) ||
		(p440_is_one_of(*at, ".-_+!") && is_unseen && !p440_is_space(second)))
		at++;
	else if (p440_is_letter(p440_peek(&rest, 0)))
	{
		/* In "1.0-build" the "b" was read as a beta.  A digit ends this. */
		while (p440_is_letter(at[-1]))
			at--;
	}
	return p440_unexpected(error, at, NULL);
}

bool
p440_version_parse(P440Span text, P440Key *key, P440Error *error)
{
	if (p440_length(text) > P440_MAX_VERSION)
		return p440_too_long(error, P440_VERSION_TOO_LONG);

	p440_take(&text, p440_is_space);
	if (!p440_version_scan(&text, key, error))
		return false;
	if (p440_is_empty(text))
		return true;
	if (p440_is_empty(p440_take(&text, p440_is_space)))
		return p440_version_refuse_rest(text, error);
	return p440_is_empty(text) || p440_unexpected(error, text.start, NULL);
}
