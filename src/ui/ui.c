#include "ui/ui.h"

#include "ui/commands.h"
#include "ui/dialogs/dialogs.h"
#include "ui/menus.h"
#include "ui/typing.h"
#include "ui/wording.h"

/* Of a lane's height: a smaller value under the pointer is given as 0. */
#define NEGLIGIBLE_SHARE 1e-4

void ui_open(Ui *ui, Workspace *workspace)
{
    memset(ui, 0, sizeof *ui);
    ui->workspace = workspace;
    ui->focus = NO_WIDGET;
}

void ui_close(Ui *ui)
{
    if (ui->design.task)
        system_finish_task(ui->design.task);
    thumbnails_free(&ui->gallery);
    thumbnails_free(&ui->overview);
    chooser_free(&ui->chooser);
    recipe_free(&ui->comparison);
    names_free(&ui->channels);
    names_free(&ui->sheets);
    free(ui->examples.items);
}

bool ui_can_use(const Ui *ui, size_t index)
{
    if (index < ui->first_live || index >= ui->widgets.count)
        return false;
    const Control *control = &ui->controls[index];
    return !ui->widgets.items[index].is_disabled &&
           (control->press || control->enter || control->slide);
}

size_t ui_widget_at(const Ui *ui, Point at)
{
    for (size_t i = ui->widgets.count; i-- > ui->first_live;)
        if (box_holds(ui->widgets.items[i].box, at) && i < ui->first_tip)
            return i;
    return NO_WIDGET;
}

void ui_end_typing(Ui *ui, bool cancelled)
{
    Typing *typing = &ui->typing;
    const bool hands_over =
        typing->is_on && !cancelled && (typing->is_changed || typing->is_prompt);
    typing->is_on = false;
    if (hands_over)
        typing->control.enter(ui, typing->control.amount, typing->text);
}

void ui_activate(Ui *ui, size_t index)
{
    const Widget *widget = &ui->widgets.items[index];
    const Control control = ui->controls[index];
    ui->workspace->alert.message[0] = '\0';
    if (control.option) {
        ui->list = control;
        ui->list_anchor = widget->box;
        ui->scrolls[LAYER_LIST] = 0;
        ui->focus = NO_WIDGET;
    } else if (control.enter) {
        typing_begin(&ui->typing, control, control.value ? control.value : widget->text, false);
    } else if (control.press) {
        ui->menu = control.keeps_menu ? ui->menu : MENU_NONE;
        control.press(ui, control.amount);
    }
}

static void close_dock(Ui *ui, UNUSED int amount)
{
    ui_show_dock(ui, NULL);
}

static void describe_dialog(Ui *ui, const Canvas *canvas, const Dialog *dialog)
{
    const Layout *layout = &ui->layout;
    const double em = layout->label_font.size;
    const double top = box_bottom(layout->bar);
    Box box = {layout->margin / 2, top, canvas->width - layout->margin,
               canvas->height - top - layout->margin / 2};
    if (dialog->is_small)
        box = (Box){canvas->width / 2 - 14 * em, canvas->height / 2 - 4 * em, 28 * em, 6.5 * em};
    ui->first_live = ui->widgets.count;
    form_show(ui, canvas, dialog, box, LAYER_DIALOG, commands_go_back);
}

/* A few words on a sheet of their own, beside a point and within the canvas. */
static void add_tip(Ui *ui, const Canvas *canvas, Point at, const char *text)
{
    Form form = form_begin(ui, canvas, (Box){0, 0, canvas->width, canvas->height}, LAYER_LIST);
    const double em = form.font.size;
    Box box = {at.x + 0.6 * em, at.y + 0.8 * em, form_width(&form, text), round(ROW_HEIGHT * em)};
    box.x = box_right(box) > canvas->width ? at.x - 0.6 * em - box.width : box.x;
    box.y = lesser(box.y, canvas->height - box.height);
    form_add(&form, WIDGET_SHEET, box, "", (Control){0});
    form_add(&form, WIDGET_TEXT, box, text, (Control){0});
}

/* The trace in the lane that is nearest to the pointer. */
static void point_at_wave(Ui *ui, const Canvas *canvas, const Scene *scene)
{
    const Plot *nearest = NULL;
    Point spot = {ui->pointer.x, INFINITY};
    double value = 0;
    for (const Plot *plot = scene->plots; plot < scene->plots + scene->plot_count; plot++) {
        const Lane *lane = &scene->lanes[plot->lane];
        const Box box = ui->layout.lanes[plot->lane];
        if (!box_holds(box, ui->pointer) || plot->style == PLOT_GHOST)
            continue;
        Range range =
            plot->columns[fewer((size_t)(spot.x - box.x), scene->frame.columns - 1)].range;
        if (range_is_empty(range))
            continue;
        if (plot->style == PLOT_LOGIC)
            range = (Range){plot->levels.min + range.min * range_width(plot->levels),
                            plot->levels.min + range.max * range_width(plot->levels)};
        const double own =
            clamp(lane->shown.max - (ui->pointer.y - box.y) / box.height * range_width(lane->shown),
                  range.min, range.max);
        if (fabs(lane_y(lane, box, own) - ui->pointer.y) < fabs(spot.y - ui->pointer.y)) {
            nearest = plot;
            spot.y = lane_y(lane, box, value = own);
        }
    }
    if (!nearest || !box_holds(ui->layout.lanes[nearest->lane], spot))
        return;

    const Lane *lane = &scene->lanes[nearest->lane];
    const Box box = ui->layout.lanes[nearest->lane];
    if (fabs(value) < NEGLIGIBLE_SHARE * range_width(lane->shown))
        value = 0;
    const double share = (spot.x + 0.5 - box.x) / box.width;
    const double across = lane->axis.range.min + share * range_width(lane->axis.range);
    const Label where =
        axis_is_time(&lane->axis)
            ? quantity_label(scene->frame.from + share * scene->frame.span - scene->frame.zero,
                             UNIT_SECOND, 3)
            : quantity_label_symbol(lane->axis.logarithmic ? pow(10, across) : across,
                                    lane->axis.unit.text, 3);
    const Label what = axis_is_time(&lane->axis) ? quantity_label_symbol(value, lane->unit.text, 4)
                                                 : label_format("%.1f %s", value, lane->unit.text);
    Form form = form_begin(ui, canvas, (Box){0, 0, canvas->width, canvas->height}, LAYER_LIST);
    form_add(&form, WIDGET_POINT, (Box){spot.x, spot.y, 0, 0}, "", (Control){0});
    add_tip(ui, canvas, spot,
            label_format("%s, %s", canvas_number(where).text, canvas_number(what).text).text);
}

static void describe_prompt(Ui *ui, const Canvas *canvas)
{
    Box box = ui->layout.page;
    box.height = round(ROW_HEIGHT * ui->layout.label_font.size);
    Form form = form_begin(ui, canvas, box, LAYER_LIST);
    form_add(&form, WIDGET_SHEET, box, "", (Control){0});
    form_add(&form, WIDGET_TEXT, box_part(box, 0, 0.55), "Set, as in r 4k7 or duty 25%",
             (Control){0});
    form_add(&form, WIDGET_FIELD, box_part(box, 0.55, 1), "", ui->typing.control);
}

static void describe_widgets(Ui *ui, const Canvas *canvas, const Scene *scene)
{
    const bool is_asking = ui->workspace->held && !chooser_is_open(ui);
    ui->widgets.count = ui->first_live = 0;
    if (ui->dock) {
        form_show(ui, canvas, ui->dock, ui->layout.dock, LAYER_DOCK, close_dock);
        /* What a click would change may be about to be replaced. */
        for (size_t i = 0; workspace_is_loading(ui->workspace) && i < ui->widgets.count; i++)
            ui->widgets.items[i].is_disabled |= ui->widgets.items[i].kind > WIDGET_TEXT &&
                                                ui->widgets.items[i].kind != WIDGET_FIELD;
    }
    ui->first_live = ui->menu ? ui->widgets.count : 0;
    if (scene->has_bar)
        menus_describe_bar(ui, canvas);
    if (is_asking || ui->dialog)
        describe_dialog(ui, canvas, is_asking ? &unsaved_dialog : ui->dialog);
    else if (ui->menu)
        menus_describe_open(ui, canvas);
    if (ui->list.option) {
        ui->first_live = ui->widgets.count;
        menus_describe_list(ui, canvas);
    }
    if (ui->typing.is_on && ui->typing.is_prompt)
        describe_prompt(ui, canvas);
}

static void follow_pointer(Ui *ui, const Canvas *canvas, const Scene *scene)
{
    ui->first_tip = ui->widgets.count;
    const size_t hot = ui->is_pointing ? ui_widget_at(ui, ui->pointer) : NO_WIDGET;
    if (ui_can_use(ui, ui->focus))
        ui->widgets.items[ui->focus].is_focused = true;
    if (ui_can_use(ui, hot)) {
        const Box box = ui->widgets.items[hot].box;
        ui->widgets.items[hot].is_hot = true;
        if (ui->controls[hot].tip.text[0] && !ui->typing.is_on)
            add_tip(ui, canvas, (Point){box.x, box_bottom(box) - 0.6 * ui->layout.label_font.size},
                    ui->controls[hot].tip.text);
    } else if (ui->is_pointing && hot == NO_WIDGET && !ui_is_modal(ui) &&
               ui->drag.kind == DRAG_NONE && !scene->alert) {
        point_at_wave(ui, canvas, scene);
    }
}

static void follow_document(Ui *ui, const View *before)
{
    const bool is_new = ui->opened != ui->workspace->opened;
    ui->opened = ui->workspace->opened;
    if (is_new || ui->workspace->scope.view != before)
        ui->drag.kind = DRAG_NONE;
    if (is_new && !ui->dialog) {
        ui->typing.is_on &= ui->dock == &comparison_dock;
        ui->list.option = NULL;
        ui->held = (Control){0};
    }
    if (is_new && ui->dock == &comparison_dock) /* which lists the warnings itself */
        ui->workspace->alert.message[0] = '\0';
    design_follow(ui, is_new);
    comparison_follow(ui, is_new);
    sketch_follow(ui, is_new);
}

Scene *ui_tick(Ui *ui, const Canvas *canvas, double seconds)
{
    Workspace *workspace = ui->workspace;
    const View *before = workspace->scope.view;
    workspace_keep_loading(workspace, seconds);
    follow_document(ui, before);
    workspace->scope.has_dock = ui->dock != NULL;
    Scene *scene = workspace_tick(workspace, seconds);

    const char **messages[] = {&scene->alert, &scene->caption};
    const bool is_own_caption =
        workspace_document(workspace)->scenario && !workspace_document(workspace)->comparison;
    for (size_t i = 0; i < (is_own_caption || workspace->scope.caption ? 1 : COUNT_OF(messages));
         i++) {
        if (*messages[i]) {
            ui->words[i] = wording_for_window(*messages[i], ui->dock != NULL);
            *messages[i] = ui->words[i].message;
        }
    }
    scene->has_bar = !workspace->full_screen || ui->menu;
    scene->widgets = &ui->widgets;
    ui->is_out_of_date = false;
    ui->layout = layout_make(canvas, scene);
    describe_widgets(ui, canvas, scene);
    follow_pointer(ui, canvas, scene);
    return scene;
}

void ui_write_widgets(const Ui *ui, FILE *file)
{
    const Scene *scene = &ui->workspace->scope.scene;
    char *words = scene_in_words(scene);
    fprintf(file, "%s\n", words);
    free(words);
    for (size_t i = 0; i < scene->readout_count; i++)
        fprintf(file, "%s\t%s\n", scene->readouts[i].name.text, scene->readouts[i].value.text);
    for (size_t i = ui->first_live; i < ui->widgets.count; i++) {
        const Widget *widget = &ui->widgets.items[i];
        const Box box = widget->box;
        fprintf(file, "%s\t%s",
                ui->controls[i].name.text[0] ? ui->controls[i].name.text : widget->text,
                widget->text);
        if (ui_can_use(ui, i))
            fprintf(file, "\t%.0f %.0f %.0f %.0f", box.x, box.y, box.width, box.height);
        fputc('\n', file);
    }
}
