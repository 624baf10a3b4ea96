#include "ui/form.h"

#include "ui/typing.h"

/* In ems. */
#define SHEET_PADDING 0.4
#define FIELD_NAME_WIDTH 9.0

void ui_show_dialog(Ui *ui, const Dialog *dialog)
{
    ui->dialog = dialog;
    ui->scrolls[LAYER_DIALOG] = 0;
    ui->focus = NO_WIDGET;
}

void ui_show_dock(Ui *ui, const Dialog *dock)
{
    ui->dock = dock;
    ui->scrolls[LAYER_DOCK] = 0;
    ui->focus = NO_WIDGET;
}

Box box_part(Box row, double from, double to)
{
    return (Box){row.x + from * row.width, row.y, (to - from) * row.width, row.height};
}

double form_width(const Form *form, const char *text)
{
    return ceil(canvas_text_width(form->canvas, form->font, text) +
                2 * WIDGET_PADDING * form->font.size) +
           2;
}

Box form_row(Form *form, double height)
{
    const Box row = {form->box.x, form->y, form->box.width, round(height * form->font.size)};
    form->y += row.height;
    return row;
}

Form form_foot(Form *form, double rows)
{
    Form foot = *form;
    foot.box.height = rows * round(ROW_HEIGHT * form->font.size);
    foot.y = foot.box.y = box_bottom(form->box) - foot.box.height;
    form->box.height -= foot.box.height;
    return foot;
}

static bool is_typed_in(const Typing *typing, const Control *control)
{
    return typing->is_on && control->enter == typing->control.enter &&
           control->amount == typing->control.amount;
}

Widget *form_add(Form *form, WidgetKind kind, Box box, const char *text, Control control)
{
    Ui *ui = form->ui;
    const bool is_seen = box.y >= form->box.y - 1 && box_bottom(box) <= box_bottom(form->box) + 1 &&
                         ui->widgets.count + 1 < WIDGET_LIMIT;
    const size_t index = ui->widgets.count;
    Widget *widget = &ui->widgets.items[index];
    *widget = (Widget){kind, .box = box};
    if (kind == WIDGET_FIELD && is_typed_in(&ui->typing, &control))
        typing_show(&ui->typing, widget);
    else
        snprintf(widget->text, sizeof widget->text, "%s", text);
    text_make_printable(widget->text);
    ui->controls[index] = control;
    ui->widgets.count += is_seen;
    return widget;
}

Widget *form_button(Form *form, Box box, const char *text, Press *press, int amount)
{
    return form_add(form, WIDGET_BUTTON, box, text, (Control){press, .amount = amount});
}

/* The tick says it without colour. */
Widget *form_switch(Form *form, Box box, const char *text, bool is_on, Press *press, int amount)
{
    const Control control = {press, amount, .name = label_format("%s", text)};
    Widget *widget = form_add(form, WIDGET_BUTTON, box,
                              label_format("%s%s", is_on ? "\u2713 " : "", text).text, control);
    widget->is_on = is_on;
    return widget;
}

void form_heading(Form *form, const char *text)
{
    form_add(form, WIDGET_HEADING, form_row(form, ROW_HEIGHT), text, (Control){0});
}

void form_paragraph(Form *form, const char *text, Ink ink)
{
    const double room = form->box.width - form_width(form, "");
    for (const char *last = NULL; *text && text != last;) {
        last = text;
        const Line line = canvas_take_line(form->canvas, form->font, room, &text);
        form_add(form, WIDGET_TEXT, form_row(form, CANVAS_LEADING), line.text, (Control){0})->ink =
            ink;
    }
}

void form_field(Form *form, const char *name, const char *value, Control control)
{
    const Box row = form_row(form, ROW_HEIGHT);
    const double share = lesser(FIELD_NAME_WIDTH * form->font.size / row.width, 0.42);
    control.name = control.name.text[0] ? control.name : label_format("%s", name);
    form_add(form, WIDGET_TEXT, box_part(row, 0, share), name, (Control){0});
    Widget *widget = form_add(form, control.option ? WIDGET_CHOICE : WIDGET_FIELD,
                              box_part(row, share, 1), value, control);
    widget->aside = label_format(control.option ? "\u25be" : "%s", "");
}

Form form_begin(Ui *ui, const Canvas *canvas, Box box, Layer layer)
{
    const Font font = ui->layout.label_font;
    return (Form){ui, canvas, font, box, layer, .y = box.y - round(ui->scrolls[layer] * font.size)};
}

void form_scroll(Ui *ui, Layer layer, int rows)
{
    ui->scrolls[layer] = greater(ui->scrolls[layer] + rows * ROW_HEIGHT, 0);
}

static void press_scroll(Ui *ui, int amount)
{
    const int rows = abs(amount) - 1 == LAYER_DIALOG ? 9 : 5;
    form_scroll(ui, (Layer)(abs(amount) - 1), amount < 0 ? -rows : rows);
}

/* Its two buttons are in the row above the box, at the right. */
static void end_with_arrows(Form *form, double right)
{
    double *scroll = &form->ui->scrolls[form->layer];
    const double em = form->font.size;
    const double most = greater((form->y - box_bottom(form->box) - 1) / em + *scroll, 0);
    *scroll = lesser(*scroll, ceil(most));
    const double size = round(ROW_HEIGHT * em);
    Form above = *form;
    above.box = (Box){form->box.x, form->box.y - size, form->box.width, size};
    for (int way = -1; most > 0 && way <= 1; way += 2) {
        const Control control = {press_scroll, way * ((int)form->layer + 1),
                                 .name = label_format(way < 0 ? "Scroll up" : "Scroll down"),
                                 .keeps_menu = true};
        form_add(&above, WIDGET_BUTTON,
                 (Box){right - (way < 0 ? 2 : 1) * size, above.box.y, size, size},
                 way < 0 ? "\u25b2" : "\u25bc", control)
            ->is_disabled = way < 0 ? *scroll == 0 : *scroll >= most;
    }
}

void form_end(Form *form)
{
    end_with_arrows(form, box_right(form->box));
}

void form_show(Ui *ui, const Canvas *canvas, const Dialog *dialog, Box box, Layer layer,
               Press *close)
{
    Form frame = form_begin(ui, canvas, box, layer);
    const double padding = round(SHEET_PADDING * frame.font.size);
    form_add(&frame, WIDGET_SHEET, box, "", (Control){0});
    frame.box =
        (Box){box.x + padding, box.y + padding, box.width - 2 * padding, box.height - 2 * padding};
    frame.y = frame.box.y;
    const Box top = form_row(&frame, ROW_HEIGHT);
    const Box corner = {box_right(top) - top.height, top.y, top.height, top.height};
    form_add(&frame, WIDGET_HEADING, (Box){top.x, top.y, top.width - 3 * top.height, top.height},
             dialog->title, (Control){0})
        ->ink = INK_OUT;
    form_add(&frame, WIDGET_BUTTON, corner, "\u2715",
             (Control){close, .name = {"Close"}, .tip = {"Close (Esc)"}});

    Form form = form_begin(
        ui, canvas, (Box){top.x, box_bottom(top), top.width, frame.box.height - top.height}, layer);
    dialog->describe(&form);
    end_with_arrows(&form, corner.x);
}
