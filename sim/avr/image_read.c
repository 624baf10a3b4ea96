#include "avr/image_read.h"

#include "avr/board.h"
#include "avr/build/sketch.h"
#include "avr/build/staging.h"
#include "avr/build/toolchain.h"
#include "base/path.h"
#include "platform/data.h"
#include "platform/system.h"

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
    if (slice_is(ending, ".ino") || slice_is(ending, ".pde") || slice_equals(ending, ".c") ||
        slice_equals(ending, ".cpp") || strcmp(path_name(input->name), PLATFORMIO_FILE) == 0 ||
        (*first != '{' && slice_find(head, "void setup") && slice_find(head, "void loop")))
        return KIND_SKETCH;
    if (slice_is(ending, ".hex"))
        return KIND_HEX;
    return slice_is(ending, ".elf") ? KIND_ELF : KIND_NONE;
}

bool image_recognise(const Input *input)
{
    return kind_of(input) != KIND_NONE;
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

/* A bundled sketch ships compiled, beside a copy of the text that it was compiled from. */
static bool take_compiled(const char *path, Slice text, Image *image)
{
    const char *name = path_name(path);
    char *bundled =
        data_path(DATA_SKETCHES,
                  label_format("%.*s/%s", (int)(path_extension(name) - name), name, name).text);
    char *copy = data_path(DATA_COMPILED, name);
    char *program = text_format("%s.hex", copy);
    char *texts[2] = {0};
    size_t lengths[2];
    Error unused;
    const bool taken =
        system_same_file(path, bundled) &&
        input_read_file(copy, FIRMWARE_FILE_LIMIT, &texts[0], &lengths[0], &unused) &&
        slice_equals(text, texts[0]) &&
        input_read_file(program, FIRMWARE_FILE_LIMIT, &texts[1], &lengths[1], &unused) &&
        image_parse_hex(slice_of(texts[1]), image, &unused);
    free(texts[0]);
    free(texts[1]);
    free(program);
    free(copy);
    free(bundled);
    return taken;
}

static bool parse(Kind kind, const Input *input, Slice bytes, Image *image, Error *error)
{
    char *elf = NULL;
    size_t length = 0;
    if (kind == KIND_SKETCH && take_compiled(input->name, bytes, image))
        return true;
    if (kind == KIND_SKETCH) {
        bool reads_serial;
        if (!sketch_build(input->name, bytes, input->progress, &elf, &length, &reads_serial, error))
            return false;
        image->ignores_serial = !reads_serial;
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
    if (!input_read_all(input, FIRMWARE_FILE_LIMIT, &bytes, &length, error))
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
