/* The window's menus and dialogs over a workspace, with no SDL. Keys and the mouse change them, and
 * they add their widgets to its scene. */
#pragma once

#include "ui/state.h"

/* It stays where it is made. */
void ui_open(Ui *ui, Workspace *workspace);
void ui_close(Ui *ui);

/* As workspace_tick, for the whole window. The canvas is only measured with. */
Scene *ui_tick(Ui *ui, const Canvas *canvas, double seconds);

/* What a click or Enter does to a widget. */
void ui_activate(Ui *ui, size_t index);

/* Ends the typing, and hands over the text unless it is `cancelled`. */
void ui_end_typing(Ui *ui, bool cancelled);

bool ui_can_use(const Ui *ui, size_t index);

/* The one in front, usable or not; or NO_WIDGET. */
size_t ui_widget_at(const Ui *ui, Point at);

/* Whether a dialog, a menu or a list takes all the input. */
static inline bool ui_is_modal(const Ui *ui)
{
    return ui->dialog || ui->menu || ui->list.option || ui->workspace->held;
}

/* A line for each widget, with its name, text and box, for a program that works the window. */
void ui_write_widgets(const Ui *ui, FILE *file);
