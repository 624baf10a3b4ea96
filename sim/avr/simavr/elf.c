/* ELF, through libelf. simavr's own reader trusts the file, and crashes on a damaged one. */
#include <gelf.h>

#include "avr/image.h"

#define DAMAGED "this ELF file is damaged or cut short; build it again"

/* avr-libc leaves the chip's name among the strings of a note. */
static bool check_device(Elf *elf, Error *error)
{
    for (Elf_Scn *section = NULL; (section = elf_nextscn(elf, section));) {
        GElf_Shdr header;
        const Elf_Data *note = gelf_getshdr(section, &header) && header.sh_type == SHT_NOTE
                                   ? elf_rawdata(section, NULL)
                                   : NULL;
        if (!note || !note->d_buf)
            continue;
        for (Slice rest = {note->d_buf, (char *)note->d_buf + note->d_size};
             !slice_is_empty(rest);) {
            const Slice name = slice_cut(&rest, '\0');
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

static bool load(Elf *elf, Slice bytes, Image *image, Error *error)
{
    GElf_Ehdr header;
    size_t count;
    if (!gelf_getehdr(elf, &header) || elf_getphdrnum(elf, &count) != 0)
        return FAIL(error, DAMAGED);
    if (header.e_machine != EM_AVR)
        return FAIL(
            error,
            "this program is not for an AVR; choose Arduino Uno as the board, and build it again");
    if (header.e_type != ET_EXEC)
        return FAIL(error, "this is an object file, not a whole program; give the sketch's .elf");
    if (!check_device(elf, error))
        return false;
    for (size_t i = 0; i < count; i++) {
        GElf_Phdr part;
        if (!gelf_getphdr(elf, (int)i, &part) || part.p_offset > slice_length(bytes) ||
            part.p_filesz > slice_length(bytes) - part.p_offset)
            return FAIL(error, DAMAGED);
        if (part.p_type == PT_LOAD && part.p_filesz > 0 &&
            !image_place(image, (uint32_t)part.p_paddr, (const uint8_t *)bytes.at + part.p_offset,
                         part.p_filesz, error))
            return false;
    }
    return count > 0 || FAIL(error, DAMAGED);
}

bool image_parse_elf(Slice bytes, Image *image, Error *error)
{
    elf_version(EV_CURRENT);
    Elf *elf = elf_memory((char *)bytes.at, slice_length(bytes));
    const bool loaded = elf ? load(elf, bytes, image, error) : FAIL(error, DAMAGED);
    elf_end(elf);
    return loaded;
}
