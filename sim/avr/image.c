#include "avr/image.h"

#include <stdlib.h>

#include "avr/board.h"
#include "avr/build/sketch.h"
#include "base/path.h"

#define CHOOSE_UNO "choose Arduino Uno as the board, and export it again"

typedef enum { KIND_NONE, KIND_SKETCH, KIND_HEX, KIND_ELF } Kind;

static Kind kind_of(const Input *input)
{
    const Slice head = {input->unread.at,
                        input->unread.at + fewer(slice_length(input->unread), 1 << 16)};
    const Slice ending = slice_of(path_extension(input->name));
    const char *first = slice_trim(head).at;
    if (slice_starts(head, "\177ELF"))
        return KIND_ELF;
    if (*first == ':' && strspn(first + 1, "0123456789ABCDEFabcdef") >= 10)
        return KIND_HEX;
    /* A file that is damaged, or a sketch that is unfinished, has only its name to go by. */
    if (slice_is(ending, ".ino") || slice_is(ending, ".pde") ||
        (*first != '{' && slice_find(head, "void setup") && slice_find(head, "void loop")))
        return KIND_SKETCH;
    return slice_is(ending, ".hex") ? KIND_HEX : slice_is(ending, ".elf") ? KIND_ELF : KIND_NONE;
}

bool image_recognise(const Input *input)
{
    return kind_of(input) != KIND_NONE;
}

bool image_place(Image *image, uint64_t address, const uint8_t *bytes, size_t count, Error *error)
{
    enum { EEPROM = 0x810000, FUSES = 0x820000 };
    if (address >= FUSES && address < FUSES + 0x40000) /* and lock bits: the Uno's own stand */
        return true;
    if (address >= EEPROM && address + count <= EEPROM + UNO_EEPROM_SIZE) {
        memcpy(image->eeprom + (address - EEPROM), bytes, count);
        return true;
    }
    if (address + count > UNO_FLASH_SIZE)
        return FAIL(error, "it reaches address 0x%llx, beyond the Uno's memory; %s",
                    (unsigned long long)(address + count - 1),
                    address < UNO_FLASH_SIZE + 0x100
                        ? "if it has the bootloader, give the file that has not"
                        : CHOOSE_UNO);
    memcpy(image->flash + address, bytes, count);
    if (address + count > image->flash_used)
        image->flash_used = (size_t)address + count;
    return true;
}

size_t image_jump_target(const Image *image, size_t address)
{
    const unsigned opcode = image_word(image, address);
    if (opcode == 0x940c)
        return 2 * (size_t)image_word(image, address + 2);
    const size_t words = (opcode & 0x7ff) - (size_t)(opcode & 0x800);
    return (opcode & 0xf000) == 0xc000 ? (address + 2 + 2 * words) % UNO_FLASH_SIZE : SIZE_MAX;
}

/* avr-libc's start-up code soon loads the end of RAM into r28 and r29. 0 if it does not. */
static unsigned ram_end_of(const Image *image, size_t start)
{
    unsigned end = 0;
    for (size_t address = start + 4; address < start + 8; address += 2) {
        const unsigned opcode = image_word(image, address);
        if ((opcode & 0xf0e0) == 0xe0c0) /* LDI */
            end |= ((opcode >> 4 & 0xf0) | (opcode & 0x0f)) << (opcode & 0x10 ? 8 : 0);
    }
    return image_word(image, start) == 0x2411 ? end : 0;
}

/* A HEX file does not name its chip, but its vectors and the size of its RAM give it away. */
static bool check_chip(const Image *image, Error *error)
{
    const size_t start = image_jump_target(image, 0);
    if (start >= image->flash_used)
        return FAIL(error, "it does not begin as a program for an AVR does; " CHOOSE_UNO);
    size_t vectors = 0;
    while (4 * vectors < start && image_word(image, 4 * vectors) == 0x940c)
        vectors++;
    const unsigned ram_end = ram_end_of(image, start);
    return (vectors <= UNO_VECTOR_COUNT && (ram_end == 0 || ram_end == UNO_RAM_END)) ||
           FAIL(error, "it was built for a chip other than the Uno's ATmega328P; " CHOOSE_UNO);
}

static bool parse(Kind kind, const Input *input, Slice bytes, Image *image, Error *error)
{
    char *elf = NULL;
    size_t length = 0;
    if (kind == KIND_SKETCH) {
        if (!sketch_build(input->name, bytes, input->progress, &elf, &length, error))
            return false;
        bytes = (Slice){elf, elf + length};
    }
    const bool parsed = (kind == KIND_HEX ? image_parse_hex : image_parse_elf)(bytes, image, error);
    free(elf);
    return (parsed && check_chip(image, error)) || FAIL_AT(error, "%s", input->name);
}

Image *image_read(Input *input, Error *error)
{
    const Kind kind = kind_of(input);
    char *bytes;
    size_t length;
    if (kind == KIND_NONE)
        error_set(error, "this is not a sketch, a HEX file or an ELF file; name the .ino");
    if (kind == KIND_NONE || !board_is_available(error))
        return error_locate(error, "%s", input->name), NULL;
    if (!input_read_all(input, IMAGE_FILE_LIMIT, &bytes, &length, error))
        return NULL;

    Image *image = NEW(Image);
    memset(image->flash, 0xff, sizeof image->flash); /* as erased */
    memset(image->eeprom, 0xff, sizeof image->eeprom);
    if (!parse(kind, input, (Slice){bytes, bytes + length}, image, error)) {
        free(image);
        image = NULL;
    }
    free(bytes);
    return image;
}
