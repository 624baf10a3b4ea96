/* Reading firmware from a sketch, an ELF file or Intel HEX. */
#pragma once

#include "avr/image.h"
#include "platform/input.h"

/* Whether a file is meant as firmware. */
bool image_recognise(const Input *input);

/* A sketch is compiled first. Returns NULL on failure; free() releases the image. */
Image *image_read(Input *input, Error *error);
