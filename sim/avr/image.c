#include "avr/image.h"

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
