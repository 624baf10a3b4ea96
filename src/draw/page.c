#include "draw/page.h"

#include <math.h>

enum { PARAGRAPH_LINE_LIMIT = 100 };

#define PARAGRAPH_GAP 0.5 /* ems */

/* Sets each line of the text as a paragraph, from the top of the box. Returns their height. */
static double set_paragraphs(const Canvas *canvas, Font font, Box box, const char *text, bool draws)
{
    double height = 0;
    for (Slice rest = slice_of(text); !slice_is_empty(rest);) {
        char *paragraph = slice_copy(slice_cut(&rest, '\n'));
        text_make_printable(paragraph);
        const size_t lines =
            canvas_line_count(canvas, font, box.width, paragraph, PARAGRAPH_LINE_LIMIT);
        const Box own = {box.x, box.y + height, box.width,
                         (double)lines * CANVAS_LEADING * font.size};
        if (draws && own.y < box_bottom(box))
            canvas_paragraph(canvas, font, INK_TEXT, own, paragraph, lines);
        height += own.height + PARAGRAPH_GAP * font.size;
        free(paragraph);
    }
    return height;
}

static void draw_text(const Canvas *canvas, const Layout *layout, Box box, const char *text)
{
    Font font = {layout->title_font.size, false};
    while (font.size > layout->label_font.size &&
           set_paragraphs(canvas, font, box, text, false) > box.height)
        font.size = greater(floor(0.9 * font.size), layout->label_font.size);
    const double spare =
        greater(box.height - set_paragraphs(canvas, font, box, text, false), 0) / 3;
    set_paragraphs(canvas, font, (Box){box.x, box.y + spare, box.width, box.height - spare}, text,
                   true);
}

static void draw_picture(const Canvas *canvas, Box box, cairo_surface_t *picture)
{
    const double width = cairo_image_surface_get_width(picture);
    const double height = cairo_image_surface_get_height(picture);
    const double scale = lesser(box.width / width, box.height / height);
    if (!(scale > 0))
        return;
    cairo_save(canvas->cairo);
    cairo_translate(canvas->cairo, box.x + (box.width - scale * width) / 2,
                    box.y + (box.height - scale * height) / 2);
    cairo_scale(canvas->cairo, scale, scale);
    cairo_set_source_surface(canvas->cairo, picture, 0, 0);
    cairo_paint(canvas->cairo);
    cairo_restore(canvas->cairo);
}

/* With both, the text is on the left. */
void page_draw(const Canvas *canvas, const Layout *layout, const Page *page)
{
    Box box = layout->page;
    if (page->text && page->picture)
        box.width = (box.width - layout->margin) / 2;
    if (page->text) {
        draw_text(canvas, layout, box, page->text);
        box.x = box_right(layout->page) - box.width;
    }
    if (page->picture)
        draw_picture(canvas, box, page->picture);
}

double page_draw_notes(const Canvas *canvas, const Layout *layout, const char *notes, bool draws)
{
    const Box box = {layout->margin, canvas->height + layout->margin / 2,
                     canvas->width - 2 * layout->margin, INFINITY};
    const double height =
        ceil(set_paragraphs(canvas, layout->label_font, box, notes, false) + layout->margin);
    if (draws) {
        canvas_fill(canvas, (Box){0, canvas->height, canvas->width, height}, INK_BACKGROUND, 1);
        canvas_fill(canvas, (Box){box.x, canvas->height, box.width, layout->rule_width}, INK_FRAME,
                    1);
        set_paragraphs(canvas, layout->label_font, box, notes, true);
    }
    return height;
}
