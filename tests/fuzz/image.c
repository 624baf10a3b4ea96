/* HEX and ELF files. */
#include "avr/image.h"

#include <stdlib.h>

#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Error error = {""};
    char *copy = memcpy(memory_allocate(size, 1), data, size); /* libelf may write to it */
    const Slice bytes = {copy, copy + size};
    Image *image = NEW(Image);
    const bool read = slice_starts(bytes, "\177") ? image_parse_elf(bytes, image, &error)
                                                  : image_parse_hex(bytes, image, &error);
    if (read ? image->flash_used > UNO_FLASH_SIZE : !error.message[0])
        abort();
    free(image);
    free(copy);
    return 0;
}
