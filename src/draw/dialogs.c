#include "draw/dialogs.h"

enum { ALERT_LINES = 7 };

void dialogs_draw_alert(const Canvas *canvas, const Layout *layout, const char *text)
{
    const Font font = layout->label_font;
    const double inset = font.size;
    const double width = layout->page.width - 2 * inset;
    const double lines = (double)canvas_line_count(canvas, font, width, text, ALERT_LINES);
    const Box box = {layout->title.x, layout->legend.y, layout->page.width,
                     round(lines * CANVAS_LEADING * font.size + 1.2 * inset)};
    canvas_fill(canvas, box, INK_BACKGROUND, 1);
    canvas_outline(canvas, box, layout->least_trace_width, INK_THIRD);
    canvas_paragraph(canvas, font, INK_TEXT, (Box){box.x + inset, box.y, width, box.height}, text,
                     ALERT_LINES);
}
