/* Laying widgets out in rows, from the top of a box down. What does not fit is scrolled to. */
#pragma once

#include "ui/state.h"

/* In ems. */
#define ROW_HEIGHT 1.55

struct Form {
    Ui *ui;
    const Canvas *canvas;
    Font font;
    Box box;
    Layer layer;
    double y; /* of the next row */
};

/* A sheet with a title and a button that closes it, and then whatever the dialog describes. */
void form_show(Ui *ui, const Canvas *canvas, const Dialog *dialog, Box box, Layer layer,
               Press *close);

/* For rows with no title. */
Form form_begin(Ui *ui, const Canvas *canvas, Box box, Layer layer);
void form_end(Form *form);

/* Scrolls by about `rows`. */
void form_scroll(Ui *ui, Layer layer, int rows);

/* The next row, `height` ems high. */
Box form_row(Form *form, double height);

/* Takes a row from the foot of the box, where it does not scroll. Returns a form of just that. */
Form form_foot(Form *form, double rows);

/* Part of a row, between two shares of its width. */
Box box_part(Box row, double from, double to);

/* That of a widget with this text. */
double form_width(const Form *form, const char *text);

/* The widget may be changed until the next is added. One that is out of sight goes nowhere. */
Widget *form_add(Form *form, WidgetKind kind, Box box, const char *text, Control control);

Widget *form_button(Form *form, Box box, const char *text, Press *press, int amount);
Widget *form_switch(Form *form, Box box, const char *text, bool is_on, Press *press, int amount);

/* Each of these takes rows of its own. With an `option`, a field is a choice. */
void form_heading(Form *form, const char *text);
void form_paragraph(Form *form, const char *text, Ink ink);
void form_field(Form *form, const char *name, const char *value, Control control);

/* Each closes whatever was in its place, and takes the focus away. NULL opens nothing. */
void ui_show_dialog(Ui *ui, const Dialog *dialog);
void ui_show_dock(Ui *ui, const Dialog *dock);
