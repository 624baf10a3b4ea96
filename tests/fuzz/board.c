/* The emulator, on any bytes as a program. */
#include <stdlib.h>

#include "avr/firmware.h"
#include "fuzz.h"

static void run_briefly(Image *image)
{
    Firmware *firmware = NEW(Firmware);
    firmware->image = image;
    firmware->pins[0].number = 9;
    firmware->inputs.pins[UNO_FIRST_ANALOG] = (PinInput){WIRED_TO_NODE, .node = "out"};
    Circuit circuit = circuit_make();
    circuit.stages[circuit.stage_count++] = (Stage){.r = 1e3, .c = 1e-6};
    Error error;
    Network *network = network_make(&circuit, &error);
    firmware_restart(firmware, network, 0);
    for (int slice = 0; slice < 3; slice++)
        firmware_advance(firmware);
    const Numbers *edges = &firmware->trace.edges;
    for (size_t i = 1; i < edges->count; i++)
        if (edges->items[i] <= edges->items[i - 1])
            abort();
    firmware_free(firmware);
    network_free(network);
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
