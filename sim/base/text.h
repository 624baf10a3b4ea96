/* UTF-8 strings, and slices of them. Case is folded for ASCII only, so no locale enters. */
#pragma once

#include <string.h>

#include "base/common.h"
#include "base/memory.h"

/* Text that somebody else owns: not NUL-terminated. */
typedef struct {
    const char *at, *end;
} Slice;

/* For printf's "%.*s". Long text is cut, as befits a quotation in a message. */
#define SLICE_ARGS(slice) (int)fewer(slice_length(slice), 80), (slice).at

static inline Slice slice_of(const char *text)
{
    return (Slice){text, text + strlen(text)};
}

static inline size_t slice_length(Slice slice)
{
    return (size_t)(slice.end - slice.at);
}

static inline bool slice_is_empty(Slice slice)
{
    return slice.at == slice.end;
}

static inline bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static inline bool is_letter(char c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

static inline bool is_space(char c)
{
    return c == ' ' || (c >= '\t' && c <= '\r');
}

/* Drops white space, no-break spaces included, from both ends. */
Slice slice_trim(Slice slice);
bool slice_equals(Slice slice, const char *text);

/* These ignore case. */
bool slice_is(Slice slice, const char *text);
bool slice_starts(Slice slice, const char *prefix);
bool slice_ends(Slice slice, const char *suffix);
const char *slice_find(Slice slice, const char *text);

/* Steps over `prefix` if it is there, matching case. */
bool slice_skip(Slice *slice, const char *prefix);

/* Takes the text up to the next `separator`, or all that is left. */
Slice slice_cut(Slice *rest, char separator);

/* Takes the next run of characters that are not white space. */
Slice slice_word(Slice *rest);

/* These return new strings. Bytes that are not UTF-8 are read by slice_decode as Windows-1252. */
char *slice_copy(Slice slice);
char *slice_decode(Slice slice);
char *text_copy(const char *text);
char *text_format(const char *format, ...) PRINTF_LIKE(1);

/* Turns control characters into spaces and bytes that are not UTF-8 into '?'. */
void text_make_printable(char *text);

/* The number of characters, as opposed to bytes. */
size_t text_width(const char *text);

/* A short string returned by value, so that it can be used inside a printf call. */
typedef struct {
    char text[96];
} Label;

Label label_format(const char *format, ...) PRINTF_LIKE(1);

/* What goes before item `index` of a list in words: nothing, ", " or `last`, such as " or ". */
static inline const char *list_separator(size_t index, size_t count, const char *last)
{
    if (index == 0)
        return "";
    return index + 1 < count ? ", " : last;
}

/* "s", unless there is one. */
static inline const char *plural(size_t count)
{
    return count == 1 ? "" : "s";
}

/* Text that grows. It is not NUL-terminated; free(items) releases it. */
typedef ARRAY(char) TextBuffer;

/* Returns false if memory runs out. */
bool text_append(TextBuffer *buffer, Slice text);

static inline Slice text_slice(const TextBuffer *buffer)
{
    return buffer->count > 0 ? (Slice){buffer->items, buffer->items + buffer->count} : slice_of("");
}
