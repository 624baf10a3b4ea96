#include "ui/pointer.h"

#include "scope/knobs.h"
#include "scope/vertical.h"
#include "ui/commands.h"
#include "ui/dialogs/dialogs.h"
#include "ui/menus.h"
#include "ui/ui.h"

/* The count of sliders, if it is on none. */
static size_t slider_at(const Scene *scene, const Layout *layout, Point at)
{
    size_t index = scene->panel.shown ? 0 : scene->panel.slider_count;
    while (index < scene->panel.slider_count && !box_holds(layout->sliders[index], at))
        index++;
    return index;
}

/* A click on a slider's words is for typing its value, and one on the schematic for changing that.
 */
static void press_on_scope(Ui *ui, Point at)
{
    Scope *scope = &ui->workspace->scope;
    const Layout *layout = &ui->layout;
    const size_t slider = slider_at(&scope->scene, layout, at);
    if (slider < scope->scene.panel.slider_count &&
        at.y < layout_track(layout, slider).y - 18 * layout->scale)
        commands_prompt(
            ui, label_format("%s ", knobs_name(scope->view, knobs_of_slider(scope->view, slider)))
                    .text);
    else if (slider < scope->scene.panel.slider_count)
        ui->drag = (Drag){DRAG_SLIDER, .index = slider};
    else if (scope->scene.panel.shown && box_holds(layout->schematic, at))
        circuit_open(ui, 0);
    else
        ui->drag = drag_begin(scope, layout, at);
}

static void press_on_widget(Ui *ui, size_t index)
{
    ui->held = ui->controls[index];
    ui->held_box = ui->widgets.items[index].box;
    ui_activate(ui, index);
}

void pointer_press(Ui *ui, Point at)
{
    Workspace *workspace = ui->workspace;
    const size_t index = ui_widget_at(ui, at);
    if (index != NO_WIDGET && ui->widgets.items[index].is_editing) {
        ui->typing.is_selected = false;
        return;
    }
    ui->is_out_of_date = true;
    ui_end_typing(ui, ui->typing.is_prompt);
    workspace_note_changes(workspace);
    ui->focus = NO_WIDGET;
    if (ui_can_use(ui, index) && !workspace->blank)
        press_on_widget(ui, index);
    else if (workspace->blank ||
             (index == NO_WIDGET &&
              (ui->menu || ui->list.option || (!ui_is_modal(ui) && workspace->alert.message[0]))))
        commands_go_back(ui, 0);
    else if (index == NO_WIDGET && !ui_is_modal(ui) && workspace->full_screen &&
             at.y < ui->layout.title.y + ui->layout.title.height / 2)
        menus_press_title(ui, MENU_SLIDES); /* the bar is hidden, and this is where it was */
    else if (index == NO_WIDGET && !ui_is_modal(ui))
        press_on_scope(ui, at);
    pointer_move(ui, at);
}

void pointer_move(Ui *ui, Point at)
{
    const double padding = WIDGET_PADDING * ui->layout.label_font.size;
    ui->pointer = at;
    ui->is_pointing = true;
    if (ui->held.slide)
        ui->held.slide(
            ui, ui->held.amount,
            clamp((at.x - ui->held_box.x - padding) / (ui->held_box.width - 2 * padding), 0, 1));
    drag_move(&ui->drag, &ui->workspace->scope, &ui->layout, at);
}

void pointer_release(Ui *ui)
{
    if (ui->held.release)
        ui->held.release(ui, ui->held.amount);
    ui->held = (Control){0};
    ui->drag.kind = DRAG_NONE;
}

void pointer_wheel(Ui *ui, Point at, int clicks, bool shift)
{
    Scope *scope = &ui->workspace->scope;
    const size_t slider = slider_at(&scope->scene, &ui->layout, at);
    if (clicks == 0 || ui->workspace->blank || ui->menu)
        return;
    if (ui->list.option)
        form_scroll(ui, LAYER_LIST, -clicks);
    else if (ui_is_modal(ui))
        form_scroll(ui, LAYER_DIALOG, -3 * clicks);
    else if (ui->dock && box_holds(ui->layout.dock, at))
        form_scroll(ui, LAYER_DOCK, -clicks);
    else if (slider < scope->scene.panel.slider_count)
        action_turn(scope, knobs_of_slider(scope->view, slider), clicks > 0 ? 1 : -1);
    else if (shift)
        vertical_zoom(scope, clicks < 0);
    else
        drag_zoom(scope, &ui->layout, at, clicks);
}
