/*
 * paste.h
 *	  Characters that come along when text is copied from a page or a file, and
 *	  that a reader cannot see or tell from their ASCII twins.  Text is UTF-8.
 */
#ifndef P440_PASTE_H
#define P440_PASTE_H

#include "text.h"

#define P440_REPLACEMENT_CHARACTER 0xFFFD

/* Read one character.  A stray byte reads as the replacement character. */
extern uint32_t p440_utf8_next(P440Span *in);

/* The name of such a character, or NULL for any other. */
extern const char *p440_character_name(uint32_t character);

/*
 * Write "text" with those characters dropped or made ASCII, and return that
 * without the whitespace and quotes around it.  It is never longer.
 */
extern P440Span p440_unpaste(P440Writer *out, P440Span text);

/*
 * Links and purls write a version's "+" as %2B and its "!" as %21.  Write
 * "text" with those two read, and return that.  It is never longer.
 */
extern P440Span p440_unescape(P440Writer *out, P440Span text);

#endif /* P440_PASTE_H */
