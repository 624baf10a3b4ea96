/* Stops the window from flashing, which can trigger seizures. It checks the finished pictures, so
 * it works for every signal, setting and key press.
 *
 * As WCAG 2 has it, a flash is a change of a tenth in relative luminance and a change back, and no
 * more than three may come in a second. */
#pragma once

#include <cairo.h>

#include "base/common.h"

enum { FLASH_COLUMNS = 24, FLASH_ROWS = 14, FLASH_CHANGES = 5 };

typedef struct {
    float extreme;                 /* the luminance at its last turn */
    int direction;                 /* of its last change; 0 before the first */
    double changes[FLASH_CHANGES]; /* when the last few came, the oldest first */
} FlashCell;

/* All zeros is one that has seen nothing. */
typedef struct {
    bool begun;
    float light[256]; /* of each level of a colour */
    FlashCell cells[FLASH_ROWS][FLASH_COLUMNS];
} FlashGuard;

/* Whether this picture may be shown at `time`, in seconds. If so it is taken to have been. */
bool flash_allows(FlashGuard *guard, cairo_surface_t *picture, double time);
