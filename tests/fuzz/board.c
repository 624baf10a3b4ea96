/* The emulator, on any bytes as a program. */
#include <stdlib.h>

#include "avr/firmware.h"
#include "fuzz.h"

static void run_briefly(Image *image)
{
    Firmware *firmware = NEW(Firmware);
    firmware->image = image;
    firmware->pin = 9;
    firmware->inputs[0].kind = ANALOG_OUTPUT;
    firmware_restart(firmware, &(Circuit){5, .stages = {{1e3, 1e-6}}, 1, INFINITY}, 0);
    for (int slice = 0; slice < 3; slice++)
        firmware_advance(firmware);
    const Numbers *edges = &firmware->trace.edges;
    for (size_t i = 1; i < edges->count; i++)
        if (edges->items[i] <= edges->items[i - 1])
            abort();
    firmware_free(firmware);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Error error;
    Image *image = NEW(Image);
    image_place(image, 0, data, size, &error);
    if (board_is_available(&error))
        run_briefly(image);
    else
        free(image);
    return 0;
}
