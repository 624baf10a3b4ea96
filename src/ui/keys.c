#include "ui/keys.h"

#include "ui/form.h"
#include "ui/typing.h"
#include "ui/ui.h"

/* A slider with the focus moves by this share of its length. */
#define SLIDER_STEP 0.02

void keys_type(Ui *ui, const char *text)
{
    typing_insert(&ui->typing, text);
}

/* Returns false for a key that has no part in typing, which ends it. */
static bool edit(Ui *ui, uint32_t key)
{
    const Control control = ui->typing.control;
    if (key == KEY_ENTER + KEY_SHIFT) {
        keys_type(ui, "\n");
        return true;
    }
    if (typing_edit(&ui->typing, key))
        return true;
    ui_end_typing(ui, key == KEY_ESCAPE || (ui->typing.is_prompt && key != KEY_ENTER));
    if (key == KEY_ENTER && control.press)
        control.press(ui, control.amount);
    return key == KEY_ENTER || key == KEY_ESCAPE;
}

/* In a menu the focus stays among its rows. */
static void move_focus(Ui *ui, int way)
{
    const size_t count = ui->widgets.count;
    size_t index = way > 0 ? count - 1 : 0;
    index = ui->focus < count ? ui->focus : index;
    for (size_t tries = 0; tries < count; tries++) {
        index = (way > 0 ? index + 1 : index + count - 1) % count;
        if (ui_can_use(ui, index) && ui->widgets.items[index].box.y >= box_bottom(ui->layout.bar)) {
            ui->focus = index;
            return;
        }
    }
}

static bool use_focus(Ui *ui, uint32_t key)
{
    if (!ui_can_use(ui, ui->focus))
        return false;
    const Control control = ui->controls[ui->focus];
    if (control.slide && (key == KEY_LEFT || key == KEY_RIGHT)) {
        control.slide(ui, control.amount,
                      clamp(ui->widgets.items[ui->focus].place +
                                (key == KEY_LEFT ? -SLIDER_STEP : SLIDER_STEP),
                            0, 1));
        return true;
    }
    if (key != KEY_ENTER && key != ' ')
        return false;
    ui_activate(ui, ui->focus);
    if (control.release)
        control.release(ui, control.amount);
    return true;
}

/* Returns whether the key was for the widgets. */
static bool navigate(Ui *ui, uint32_t key, bool is_repeated)
{
    const bool is_modal = ui_is_modal(ui);
    const bool goes_on = key == KEY_TAB || (is_modal && (key == KEY_DOWN || key == KEY_RIGHT));
    const bool goes_back =
        key == KEY_TAB + KEY_SHIFT || (is_modal && (key == KEY_UP || key == KEY_LEFT));
    if (!is_modal && !ui->dock)
        return false;
    if (use_focus(ui, key))
        return true;
    if (ui->menu && (key == KEY_LEFT || key == KEY_RIGHT)) {
        ui->menu = (ui->menu - MENU_FILE + (key == KEY_LEFT ? MENU_END - 2 : 1)) % (MENU_END - 1) +
                   MENU_FILE;
        ui->focus = NO_WIDGET;
    } else if (goes_on || goes_back) {
        move_focus(ui, goes_on ? 1 : -1);
    } else if (is_modal && (key == KEY_PAGE_DOWN || key == KEY_PAGE_UP)) {
        form_scroll(ui, ui->list.option ? LAYER_LIST : LAYER_DIALOG, key == KEY_PAGE_DOWN ? 5 : -5);
    } else if (ui->workspace->held == HELD_QUIT && is_repeated &&
               (key == 'q' || key == 'Q')) { /* twice running means it; two in a sentence do not */
        workspace_answer(ui->workspace, true);
    } else {
        const bool always_works = key == KEY_ESCAPE || key == KEY_F1 || key == '?' ||
                                  key == KEY_F10 || key == KEY_F11 || key == KEY_CONTROL + 'q';
        return is_modal && !always_works;
    }
    return true;
}

static void act(Ui *ui, uint32_t key, bool is_held)
{
    const bool is_repeated = key == ui->last_key;
    ui->last_key = key;
    ui->is_out_of_date = true;
    if (!is_held)
        workspace_note_changes(ui->workspace);
    if (key == 0 || (ui->typing.is_on && edit(ui, key)) || navigate(ui, key, is_repeated))
        return;
    const UiCommand *command;
    for (size_t row = 0; (command = commands_at(row)); row++) {
        for (size_t i = 0; i < COUNT_OF(command->keys); i++) {
            if (command->keys[i].key == key && (!is_held || command->style == TWO_WAYS)) {
                commands_do(ui, command, command->keys[i].amount);
                return;
            }
        }
    }
}

void keys_press(Ui *ui, uint32_t key)
{
    act(ui, key, false);
}

void keys_hold(Ui *ui, uint32_t key)
{
    if (key != KEY_ENTER && key != ' ' && key != 'q')
        act(ui, key, true);
}
