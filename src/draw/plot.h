/* Drawing a signal from its columns. */
#pragma once

#include "draw/layout.h"

/* The caller clips to the lane. */
void plot_draw(const Canvas *canvas, const Layout *layout, const Scene *scene, const Plot *plot);

double plot_line_width(const Layout *layout, PlotStyle style);

static inline double plot_opacity(PlotStyle style)
{
    if (style == PLOT_GHOST)
        return 0.35;
    return style == PLOT_PALE ? 0.62 : 1;
}
