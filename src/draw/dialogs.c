#include "draw/dialogs.h"

enum { ALERT_LINES = 7 };

void dialogs_draw_help(const Canvas *canvas, const Layout *layout, const Scene *scene)
{
    const Font font = layout->label_font;
    const TextStyle keys = {{font.size, true}, INK_OUT, ALIGN_RIGHT, 0};
    double keys_width = 0;
    double action_width = 0;
    size_t count = 0;
    for (const KeyHelp *row; (row = scene->help(count)); count++) {
        keys_width = greater(keys_width, canvas_text_width(canvas, keys.font, row->keys));
        action_width = greater(action_width, canvas_text_width(canvas, font, row->action));
    }
    const size_t rows = (count + 1) / 2;
    const double column =
        lesser(keys_width + action_width + 3 * font.size, layout->title.width / 2);
    const double left = canvas->width / 2 - column;
    const double top = box_bottom(layout->title) + 1.2 * font.size;
    const double pitch = (canvas->height - top - 2.2 * font.size) / (double)rows;
    canvas_text(canvas, (TextStyle){layout->title_font, INK_TEXT, ALIGN_LEFT, 0},
                (Point){layout->title.x, layout->title.y + layout->title.height / 2}, "Keys");
    for (size_t i = 0; i < count; i++) {
        const Point at = {left + (i < rows ? 0 : column) + keys_width,
                          top + pitch * (double)(i % rows)};
        canvas_text(canvas, keys, at, scene->help(i)->keys);
        canvas_text(canvas,
                    (TextStyle){font, INK_TEXT, ALIGN_LEFT, column - keys_width - 0.7 * font.size},
                    (Point){at.x + 0.7 * font.size, at.y}, scene->help(i)->action);
    }
    canvas_text(canvas, (TextStyle){font, INK_MUTED, ALIGN_CENTRE, layout->title.width},
                (Point){canvas->width / 2, canvas->height - 1.5 * font.size},
                "Shift reverses a letter. The wheel zooms; drag the wave, a cursor or a slider.");
}

void dialogs_draw_alert(const Canvas *canvas, const Layout *layout, const char *text)
{
    const Font font = layout->label_font;
    const double inset = font.size;
    const double width = layout->title.width - 2 * inset;
    const double lines = (double)canvas_line_count(canvas, font, width, text, ALERT_LINES);
    const Box box = {layout->title.x, layout->legend.y, layout->title.width,
                     round(lines * CANVAS_LEADING * font.size + 1.2 * inset)};
    canvas_fill(canvas, box, INK_BACKGROUND, 1);
    canvas_outline(canvas, box, layout->least_trace_width, INK_THIRD);
    canvas_paragraph(canvas, font, INK_TEXT, (Box){box.x + inset, box.y, width, box.height}, text,
                     ALERT_LINES);
}
