#include "draw/figure.h"

#include <cairo-pdf.h>
#include <cairo-svg.h>

#include "draw/page.h"
#include "draw/paint.h"

static void select_font(cairo_t *cairo, const TextRun *run)
{
    cairo_select_font_face(cairo, run->face->family, CAIRO_FONT_SLANT_NORMAL,
                           run->face->bold ? CAIRO_FONT_WEIGHT_BOLD : CAIRO_FONT_WEIGHT_NORMAL);
    cairo_set_font_size(cairo, run->size);
}

static double text_advance(const Canvas *canvas, const TextRun *run)
{
    cairo_text_extents_t extents;
    select_font(canvas->cairo, run);
    cairo_text_extents(canvas->cairo, run->text, &extents);
    return extents.x_advance;
}

static void paint_text(const Canvas *canvas, const TextRun *run, Point start)
{
    select_font(canvas->cairo, run);
    cairo_move_to(canvas->cairo, start.x, start.y);
    cairo_show_text(canvas->cairo, run->text);
    cairo_new_path(canvas->cairo);
}

static cairo_status_t write_bytes(void *file, const unsigned char *bytes, unsigned count)
{
    fwrite(bytes, 1, count, file);
    return CAIRO_STATUS_SUCCESS;
}

static cairo_surface_t *create_surface(FigureFormat format, Size size, FILE *file)
{
    switch (format) {
    case FIGURE_SVG: {
        cairo_surface_t *surface =
            cairo_svg_surface_create_for_stream(write_bytes, file, size.width, size.height);
        cairo_svg_surface_set_document_unit(surface, CAIRO_SVG_UNIT_PX); /* the default varies */
        return surface;
    }
    case FIGURE_PDF:
        return cairo_pdf_surface_create_for_stream(write_bytes, file, size.width, size.height);
    case FIGURE_PNG:
        break;
    }
    return cairo_image_surface_create(CAIRO_FORMAT_RGB24, size.width, size.height);
}

bool figure_begin(Drawing *drawing, const Theme *theme, Size size, FigureFormat format, FILE *file,
                  Error *error)
{
    Fonts *fonts = fonts_open(error);
    if (!fonts)
        return false;
    cairo_surface_t *surface = create_surface(format, size, file);
    const Canvas canvas = {cairo_create(surface), size.width, size.height, theme,
                           .text_renderer = {text_advance, paint_text, fonts, NULL}};
    cairo_surface_destroy(surface); /* the context keeps it */

    /* A figure is shown on other screens than this one, so it gets no coloured fringes. */
    cairo_font_options_t *options = cairo_font_options_create();
    cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
    cairo_set_font_options(canvas.cairo, options);
    cairo_font_options_destroy(options);
    *drawing = (Drawing){canvas, fonts, format, file};
    return true;
}

void figure_add_page(const Drawing *drawing, const Scene *scene)
{
    const Canvas *canvas = &drawing->canvas;
    if (drawing->format != FIGURE_PDF) {
        paint_scene(canvas, scene);
        return;
    }
    const Layout layout = layout_make(canvas, scene);
    const double below = scene->notes ? page_draw_notes(canvas, &layout, scene->notes, false) : 0;
    cairo_pdf_surface_set_size(cairo_get_target(canvas->cairo), canvas->width,
                               canvas->height + below);
    paint_scene(canvas, scene);
    if (scene->notes)
        page_draw_notes(canvas, &layout, scene->notes, true);
    cairo_show_page(canvas->cairo);
}

bool figure_end(Drawing *drawing, Error *error)
{
    cairo_surface_t *surface = cairo_get_target(drawing->canvas.cairo);
    cairo_status_t status = cairo_status(drawing->canvas.cairo);
    if (status == CAIRO_STATUS_SUCCESS && drawing->format == FIGURE_PNG)
        status = cairo_surface_write_to_png_stream(surface, write_bytes, drawing->file);
    cairo_surface_finish(surface);
    if (status == CAIRO_STATUS_SUCCESS)
        status = cairo_surface_status(surface);
    cairo_destroy(drawing->canvas.cairo);
    fonts_close(drawing->fonts);
    return status == CAIRO_STATUS_SUCCESS ||
           FAIL(error, "cannot draw it (%s); try a smaller --size", cairo_status_to_string(status));
}
