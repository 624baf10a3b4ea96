#include "base/text.h"

#include <stdarg.h>
#include <stdio.h>

#include "base/memory.h"

static const char *const wide_spaces[] = {"\u00a0", "\u2009", "\u202f"};

static char fold(char c)
{
    return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}

Slice slice_trim(Slice slice)
{
    for (size_t before = SIZE_MAX; slice_length(slice) != before;) {
        while (slice.at < slice.end && is_space(slice.at[0]))
            slice.at++;
        while (slice.at < slice.end && is_space(slice.end[-1]))
            slice.end--;
        before = slice_length(slice);
        if (before == 0 || ((unsigned char)(slice.at[0] | slice.end[-1]) & 0x80) == 0)
            break;
        for (size_t i = 0; i < COUNT_OF(wide_spaces); i++) {
            slice_skip(&slice, wide_spaces[i]);
            if (slice_ends(slice, wide_spaces[i]))
                slice.end -= strlen(wide_spaces[i]);
        }
    }
    return slice;
}

bool slice_equals(Slice slice, const char *text)
{
    return slice_skip(&slice, text) && slice_is_empty(slice);
}

bool slice_is(Slice slice, const char *text)
{
    return slice_length(slice) == strlen(text) && slice_starts(slice, text);
}

bool slice_starts(Slice slice, const char *prefix)
{
    for (; *prefix; prefix++, slice.at++)
        if (slice_is_empty(slice) || fold(*slice.at) != fold(*prefix))
            return false;
    return true;
}

bool slice_ends(Slice slice, const char *suffix)
{
    const size_t length = strlen(suffix);
    return slice_length(slice) >= length &&
           slice_starts((Slice){slice.end - length, slice.end}, suffix);
}

const char *slice_find(Slice slice, const char *text)
{
    for (; slice.at < slice.end; slice.at++)
        if (slice_starts(slice, text))
            return slice.at;
    return NULL;
}

bool slice_skip(Slice *slice, const char *prefix)
{
    const size_t length = strlen(prefix);
    if (slice_length(*slice) < length || (length && memcmp(slice->at, prefix, length) != 0))
        return false;
    slice->at += length;
    return true;
}

Slice slice_cut(Slice *rest, char separator)
{
    const char *found =
        slice_is_empty(*rest) ? NULL : memchr(rest->at, separator, slice_length(*rest));
    const Slice part = {rest->at, found ? found : rest->end};
    rest->at = found ? found + 1 : rest->end;
    return part;
}

Slice slice_word(Slice *rest)
{
    while (rest->at < rest->end && is_space(*rest->at))
        rest->at++;
    const char *start = rest->at;
    while (rest->at < rest->end && !is_space(*rest->at))
        rest->at++;
    return (Slice){start, rest->at};
}

char *slice_copy(Slice slice)
{
    char *copy = memory_allocate(slice_length(slice) + 1, 1);
    if (!slice_is_empty(slice))
        memcpy(copy, slice.at, slice_length(slice));
    return copy;
}

/* The length of the well-formed UTF-8 character at the start of `text`, or 0 (RFC 3629). */
static size_t character_length(Slice text)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char lead = (unsigned char)*text.at;
    if (lead < 0x80)
        return 1;
    const size_t length = 2U + (lead >= 0xe0) + (lead >= 0xf0);
    if (lead < 0xc0 || lead > 0xf4 || slice_length(text) < length)
        return 0;
    uint32_t code = lead & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        const unsigned char next = (unsigned char)text.at[i];
        if ((next & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (next & 0x3fU);
    }
    const bool surrogate = code >= 0xd800 && code <= 0xdfff;
    return code >= least[length] && code <= 0x10ffff && !surrogate ? length : 0;
}

/* Windows-1252 is the first 256 characters of Unicode, but for bytes 0x80 to 0x9f. */
static char *write_windows_1252(char byte, char *out)
{
    static const char *const from_0x80[] = {"€", "?", "‚", "ƒ", "„", "…", "†", "‡", "ˆ", "‰", "Š",
                                            "‹", "Œ", "?", "Ž", "?", "?", "‘", "’", "“", "”", "•",
                                            "–", "—", "˜", "™", "š", "›", "œ", "?", "ž", "Ÿ"};
    const unsigned code = (unsigned char)byte;
    if (code - 0x80 < COUNT_OF(from_0x80)) {
        for (const char *at = from_0x80[code - 0x80]; *at; at++)
            *out++ = *at;
        return out;
    }
    *out++ = (char)(0xc0 | code >> 6);
    *out++ = (char)(0x80 | (code & 0x3f));
    return out;
}

char *slice_decode(Slice slice)
{
    char *text = memory_allocate(slice_length(slice) + 1, 3);
    char *out = text;
    while (!slice_is_empty(slice)) {
        const size_t length = character_length(slice);
        if (length == 0)
            out = write_windows_1252(*slice.at++, out);
        for (size_t i = 0; i < length; i++)
            *out++ = *slice.at++;
    }
    return text;
}

char *text_copy(const char *text)
{
    return slice_copy(slice_of(text));
}

char *text_format(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);

    char *text = memory_allocate(size, 1);
    va_start(arguments, format);
    vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return text;
}

/* U+FDD0 to U+FDEF, and the last two of each plane. Given one, cairo draws nothing more. */
static bool is_noncharacter(const char *text, size_t length)
{
    uint32_t code = (unsigned char)*text & (0x7fU >> length);
    for (size_t i = 1; i < length; i++)
        code = code << 6 | ((unsigned char)text[i] & 0x3fU);
    return (code >= 0xfdd0 && code <= 0xfdef) || (code & 0xfffe) == 0xfffe;
}

void text_make_printable(char *text)
{
    const char *end = text + strlen(text);
    while (text < end) {
        const size_t length = character_length((Slice){text, end});
        const unsigned char lead = (unsigned char)*text;
        const bool control = lead < 0x20 || lead == 0x7f ||
                             (length == 2 && lead == 0xc2 && (unsigned char)text[1] < 0xa0);
        if (length == 0)
            *text = '?';
        else if (control || is_noncharacter(text, length))
            memset(text, ' ', length);
        text += length ? length : 1;
    }
}

size_t text_width(const char *text)
{
    size_t width = 0;
    for (; *text; text++)
        width += ((unsigned char)*text & 0xc0) != 0x80;
    return width;
}

Label label_format(const char *format, ...)
{
    Label label;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(label.text, sizeof label.text, format, arguments);
    va_end(arguments);
    text_make_printable(label.text);
    return label;
}

bool text_append(TextBuffer *buffer, Slice text)
{
    if (!ARRAY_RESERVE(buffer, buffer->count + slice_length(text) + 1) || !buffer->items)
        return false;
    memcpy(buffer->items + buffer->count, text.at, slice_length(text));
    buffer->count += slice_length(text);
    return true;
}
