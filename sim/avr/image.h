/* A program for the Uno, as it lies in the chip: from a sketch, an ELF file or Intel HEX. */
#pragma once

#include "avr/chip/uno.h"
#include "base/error.h"
#include <stdio.h>

typedef struct {
    uint8_t flash[UNO_FLASH_SIZE];
    uint8_t eeprom[UNO_EEPROM_SIZE];
    size_t flash_used;
    bool ignores_serial; /* its source is known, and reads no text */
} Image;

/* The readers of each kind, whose errors are given their file by the caller. */
bool image_parse_hex(Slice text, Image *image, Error *error);
bool image_parse_elf(Slice bytes, Image *image, Error *error);

/* The flash, as Intel HEX. */
void image_write_hex(const Image *image, FILE *file);

/* `address` is as avr-gcc has it, with the EEPROM at 0x810000. */
bool image_place(Image *image, uint64_t address, const uint8_t *bytes, size_t count, Error *error);

static inline unsigned image_word(const Image *image, size_t address)
{
    return address + 1 < UNO_FLASH_SIZE ? image->flash[address] | image->flash[address + 1] * 256U
                                        : 0;
}

/* Where the JMP or RJMP at `address` leads; SIZE_MAX if there is none. */
size_t image_jump_target(const Image *image, size_t address);

#define CHOOSE_UNO "choose Arduino Uno as the board, and export it again"
