#include "draw/flash.h"

#include <math.h>
#include <string.h>

#include "draw/theme.h"

/* A little under the standard's tenth, since a cell is only sampled. */
#define NOTICEABLE 0.09F

enum {
    SAMPLES = 20,   /* each way, in a cell */
    LARGE_AREA = 6, /* cells: under 2 % of the picture */
};

static float luminance_of(const FlashGuard *guard, cairo_surface_t *picture, int row, int column)
{
    const unsigned char *pixels = cairo_image_surface_get_data(picture);
    const ptrdiff_t stride = cairo_image_surface_get_stride(picture);
    const int width = cairo_image_surface_get_width(picture);
    const int height = cairo_image_surface_get_height(picture);
    float sum = 0;
    for (int down = 0; down < SAMPLES; down++) {
        const unsigned char *line =
            pixels + (row * SAMPLES + down) * height / (FLASH_ROWS * SAMPLES) * stride;
        for (int across = 0; across < SAMPLES; across++) {
            /* Each line's samples are set a little over, so that together they miss no upright. */
            const int place = (column * SAMPLES + across) * SAMPLES + down * 7 % SAMPLES;
            uint32_t pixel;
            memcpy(&pixel,
                   line + (ptrdiff_t)sizeof pixel *
                              (place * width / (FLASH_COLUMNS * SAMPLES * SAMPLES)),
                   sizeof pixel);
            sum += 0.2126F * guard->light[pixel >> 16 & 0xff] +
                   0.7152F * guard->light[pixel >> 8 & 0xff] + 0.0722F * guard->light[pixel & 0xff];
        }
    }
    return sum / (SAMPLES * SAMPLES);
}

/* Returns true if this makes one change too many. */
static bool follow(FlashCell *cell, float luminance, double time)
{
    const float change = luminance - cell->extreme;
    const int direction = change > 0 ? 1 : -1;
    if (direction == cell->direction)
        cell->extreme = luminance;
    if (direction == cell->direction || fabsf(change) < NOTICEABLE)
        return false;
    const bool too_soon = time - cell->changes[0] < 1;
    memmove(cell->changes, cell->changes + 1, (FLASH_CHANGES - 1) * sizeof *cell->changes);
    cell->changes[FLASH_CHANGES - 1] = time;
    cell->extreme = luminance;
    cell->direction = direction;
    return too_soon;
}

bool flash_allows(FlashGuard *guard, cairo_surface_t *picture, double time)
{
    FlashCell cells[FLASH_ROWS][FLASH_COLUMNS];
    int flashing = 0;
    for (size_t level = 0; !guard->begun && level < COUNT_OF(guard->light); level++) {
        const double part = (double)level / 255;
        guard->light[level] = (float)colour_luminance((Colour){part, part, part});
    }
    cairo_surface_flush(picture);
    for (int row = 0; row < FLASH_ROWS; row++) {
        for (int column = 0; column < FLASH_COLUMNS; column++) {
            FlashCell *cell = &cells[row][column];
            const float luminance = luminance_of(guard, picture, row, column);
            *cell = guard->cells[row][column];
            for (int i = 0; !guard->begun && i < FLASH_CHANGES; i++)
                cell->changes[i] = -INFINITY;
            cell->extreme = guard->begun ? cell->extreme : luminance;
            flashing += follow(cell, luminance, time);
        }
    }
    guard->begun = true;
    if (flashing < LARGE_AREA)
        memcpy(guard->cells, cells, sizeof cells);
    return flashing < LARGE_AREA;
}
