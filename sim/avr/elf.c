/* An AVR's ELF file, which is 32-bit and little-endian. Only its lists of segments and sections are
 * needed. */
#include "avr/image.h"

#define DAMAGED "this ELF file is damaged or cut short; build it again"

/* Offsets within the file's header, a segment's and a section's. */
enum {
    HEADER_SIZE = 52,
    TYPE = 16,
    MACHINE = 18,
    SEGMENTS = 28,
    SECTIONS = 32,
    SEGMENT_COUNT = 44,
    SECTION_COUNT = 48
};
enum { SEGMENT_SIZE = 32, SEGMENT_OFFSET = 4, SEGMENT_ADDRESS = 12, SEGMENT_LENGTH = 16 };
enum { SECTION_SIZE = 40, SECTION_TYPE = 4, SECTION_OFFSET = 16, SECTION_LENGTH = 20 };
enum { MACHINE_AVR = 83, TYPE_EXECUTABLE = 2, SEGMENT_LOADED = 1, SECTION_NOTE = 7 };

static size_t number_at(const char *at, size_t size)
{
    size_t number = 0;
    while (size-- > 0)
        number = number << 8 | (unsigned char)at[size];
    return number;
}

/* Returns false if it does not lie within the file. */
static bool take_part(Slice file, size_t offset, size_t length, Slice *part)
{
    if (offset > slice_length(file) || length > slice_length(file) - offset)
        return false;
    *part = (Slice){file.at + offset, file.at + offset + length};
    return true;
}

/* avr-libc leaves the chip's name among the strings of a note. */
static bool check_device(Slice file, Error *error)
{
    Slice sections = {0};
    take_part(file, number_at(file.at + SECTIONS, 4),
              SECTION_SIZE * number_at(file.at + SECTION_COUNT, 2), &sections);
    for (const char *section = sections.at; section != sections.end; section += SECTION_SIZE) {
        Slice note = {0};
        if (number_at(section + SECTION_TYPE, 4) == SECTION_NOTE)
            take_part(file, number_at(section + SECTION_OFFSET, 4),
                      number_at(section + SECTION_LENGTH, 4), &note);
        while (!slice_is_empty(note)) {
            const Slice name = slice_cut(&note, '\0');
            if ((slice_starts(name, "atmega") || slice_starts(name, "attiny")) &&
                !slice_is(name, "atmega328p") && !slice_is(name, "atmega328"))
                return FAIL(error,
                            "it was built for an %.*s, not the Uno's ATmega328P; choose Arduino "
                            "Uno as the board, and build it again",
                            SLICE_ARGS(name));
        }
    }
    return true;
}

bool image_parse_elf(Slice bytes, Image *image, Error *error)
{
    Slice segments;
    if (slice_length(bytes) < HEADER_SIZE || !slice_starts(bytes, "\177ELF"))
        return FAIL(error, DAMAGED);
    if (number_at(bytes.at + MACHINE, 2) != MACHINE_AVR)
        return FAIL(
            error,
            "this program is not for an AVR; choose Arduino Uno as the board, and build it again");
    if (number_at(bytes.at + TYPE, 2) != TYPE_EXECUTABLE)
        return FAIL(error, "this is an object file, not a whole program; give the sketch's .elf");
    if (!take_part(bytes, number_at(bytes.at + SEGMENTS, 4),
                   SEGMENT_SIZE * number_at(bytes.at + SEGMENT_COUNT, 2), &segments) ||
        slice_is_empty(segments))
        return FAIL(error, DAMAGED);
    if (!check_device(bytes, error))
        return false;
    for (const char *segment = segments.at; segment != segments.end; segment += SEGMENT_SIZE) {
        Slice part;
        if (!take_part(bytes, number_at(segment + SEGMENT_OFFSET, 4),
                       number_at(segment + SEGMENT_LENGTH, 4), &part))
            return FAIL(error, DAMAGED);
        if (number_at(segment, 4) == SEGMENT_LOADED && !slice_is_empty(part) &&
            !image_place(image, number_at(segment + SEGMENT_ADDRESS, 4), (const uint8_t *)part.at,
                         slice_length(part), error))
            return false;
    }
    return true;
}
