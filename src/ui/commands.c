#include "ui/commands.h"

#include "scope/knobs.h"
#include "scope/measurements.h"
#include "scope/trace_memory.h"
#include "ui/dialogs/dialogs.h"
#include "ui/typing.h"

const char *const menu_titles[MENU_END] = {"",     "File",    "Circuit", "Run",   "Scales",
                                           "Show", "Measure", "Slides",  "Window"};

static void enter_any_value(Ui *ui, UNUSED int amount, const char *text)
{
    Workspace *workspace = ui->workspace;
    Label outcome;
    if (*text && knobs_type(workspace->scope.view, text, &outcome, &workspace->alert)) {
        workspace->alert.message[0] = '\0';
        scope_notify(&workspace->scope, outcome);
    }
}

void commands_prompt(Ui *ui, const char *text)
{
    if (ui->workspace->scope.view->kind->set)
        typing_begin(&ui->typing, (Control){.enter = enter_any_value}, text, true);
    ui->workspace->blank = false;
}

static void type_value(Ui *ui, UNUSED int amount)
{
    commands_prompt(ui, "");
}

void commands_go_back(Ui *ui, UNUSED int amount)
{
    Workspace *workspace = ui->workspace;
    ui->focus = NO_WIDGET;
    if (workspace->blank)
        workspace->blank = false;
    else if (ui->list.option)
        ui->list.option = NULL;
    else if (ui->menu)
        ui->menu = MENU_NONE;
    else if (chooser_is_open(ui))
        chooser_go_back(ui);
    else if (workspace->held)
        workspace_answer(workspace, false);
    else if (ui->dialog)
        ui_show_dialog(ui, NULL);
    else if (workspace->alert.message[0])
        workspace->alert.message[0] = '\0';
    else if (ui->dock)
        ui_show_dock(ui, NULL);
    else
        workspace->full_screen = false;
}

/* clang-format off */
static void turn_duty(Scope *scope, int clicks) { action_turn(scope, KNOB_DUTY, clicks); }
static void turn_frequency(Scope *scope, int clicks) { action_turn(scope, KNOB_FREQUENCY, clicks); }
static void turn_r(Scope *scope, int clicks) { action_turn(scope, KNOB_R, clicks); }
static void turn_c(Scope *scope, int clicks) { action_turn(scope, KNOB_C, clicks); }
static void undo(Ui *ui, int redoes) { workspace_undo(ui->workspace, redoes); }
static void switch_theme(Ui *ui, UNUSED int amount) { ui->workspace->theme = !ui->workspace->theme; }
static void blank(Ui *ui, UNUSED int amount) { ui->workspace->blank = !ui->workspace->blank; }
static void open_menu(Ui *ui, UNUSED int amount) { ui->menu = ui->menu ? MENU_NONE : MENU_FILE; }

static bool is_paused(const Ui *ui, UNUSED int amount) { return !ui->workspace->scope.running; }
static bool is_sounding(const Ui *ui, UNUSED int amount) { return ui->workspace->sound; }
static bool is_measured(const Ui *ui, int which) { return ui->workspace->scope.display.measurements >> which & 1; }
static bool is_stacked(const Ui *ui, UNUSED int amount) { return ui->workspace->scope.scene.stacked; }
static bool has_reference(const Ui *ui, UNUSED int amount) { return ui->workspace->scope.trace_memory->reference.is_kept; }
static bool triggers_on_output(const Ui *ui, UNUSED int amount) { return ui->workspace->scope.trigger.on_output; }
/* clang-format on */

static bool has_extra(const Ui *ui, int offset)
{
    return *(const bool *)((const char *)&ui->workspace->scope.display.extras + offset);
}

static void switch_sound(Ui *ui, UNUSED int amount)
{
    Workspace *workspace = ui->workspace;
    workspace->sound = !workspace->sound;
    const bool is_waiting = workspace->sound && !workspace_is_sounding(workspace);
    scope_notify(&workspace->scope, label_format("sound %s%s", workspace->sound ? "on" : "off",
                                                 is_waiting ? ", when running at full speed" : ""));
}

/* On a blank screen the first press only brings the slide back. */
static void step_slide(Ui *ui, int amount)
{
    workspace_step(ui->workspace, ui->workspace->blank ? 0 : amount);
    ui->workspace->blank = false;
}

/* Many clickers send the arrows, so in a deck those change slides, unless cursors are out. */
static void pan_or_step(Ui *ui, int amount)
{
    Scope *scope = &ui->workspace->scope;
    const bool has_cursors =
        scope->cursors.shown[CURSORS_TIME] || scope->cursors.shown[CURSORS_VALUE];
    if (workspace_document(ui->workspace)->recipe.slide && !has_cursors && abs(amount) == 1 &&
        !ui->menu)
        step_slide(ui, amount);
    else
        action_pan(scope, amount);
}

/* A clicker's button sends F5 and Escape in turn, so F5 never leaves it. */
static void fill_screen(Ui *ui, int only_enters)
{
    ui->workspace->full_screen = only_enters || !ui->workspace->full_screen;
}

static void quit(Ui *ui, UNUSED int amount)
{
    workspace_quit(ui->workspace);
}

static void describe_keys(Form *form)
{
    enum { COLUMNS = 3 };
    static const Menu firsts[COLUMNS + 1] = {MENU_FILE, MENU_RUN, MENU_SHOW, MENU_END};
    const double top = form->y;
    for (size_t column = 0; column < COLUMNS; column++) {
        Form part = *form;
        part.box = box_part(form->box, (double)column / COLUMNS, (double)(column + 1) / COLUMNS);
        part.y = top;
        for (Menu menu = firsts[column]; menu < firsts[column + 1]; menu++) {
            form_heading(&part, menu_titles[menu]);
            const UiCommand *command;
            for (size_t i = 0; (command = commands_at(i)); i++)
                if (command->menu == menu && command->key_names[0])
                    form_add(&part, WIDGET_TEXT, form_row(&part, CANVAS_LEADING), command->text,
                             (Control){0})
                        ->aside = label_format("%s", command->key_names);
        }
        form->y = greater(form->y, part.y);
    }
}

static void list_keys(Ui *ui, UNUSED int amount)
{
    static const Dialog dialog = {"Keys. Shift reverses a letter.", .describe = describe_keys};
    ui_show_dialog(ui, ui->dialog == &dialog ? NULL : &dialog);
}

/* clang-format off */
#define SCOPE(action) {.on_scope = (action)}
#define WINDOW(action) {.on_window = (action)}
#define CONTROL(letter, amount) {{KEY_CONTROL + (letter), amount}}
#define NO_KEY(amount) {{0, amount}}
#define EITHER_WAY(letter, amount) {{letter, amount}, {(letter) - 'a' + 'A', -(amount)}}
#define EITHER_CASE(letter, amount) {{letter, amount}, {(letter) - 'a' + 'A', amount}}
#define EXTRA(letter, flag) SWITCH, {action_extra, .is_on = has_extra}, EITHER_CASE(letter, offsetof(ViewExtras, flag))
#define MEASURE(which) "", SWITCH, {action_measure, .is_on = is_measured}, NO_KEY(which)

static const UiCommand commands[] = {
    {MENU_FILE, "Examples\u2026", "Ctrl+E", ONCE, WINDOW(gallery_open), CONTROL('e', 0)},
    {MENU_FILE, "Open\u2026", "Ctrl+O", ONCE, WINDOW(files_open), CONTROL('o', 0)},
    {MENU_FILE, "Compare a capture\u2026", "Ctrl+K", ONCE, WINDOW(comparison_open), CONTROL('k', 0)},
    {MENU_FILE, "Save the scenario as\u2026", "", ONCE, WINDOW(files_save_as), NO_KEY(SAVE_SCENARIO)},
    {MENU_FILE, "Save a picture as\u2026", "", ONCE, WINDOW(files_save_as), NO_KEY(SAVE_PICTURE)},
    {MENU_FILE, "Save a copy at once", "Ctrl+S", ONCE, WINDOW(files_save_at_once), CONTROL('s', SAVE_SCENARIO)},
    {MENU_FILE, "Save a picture at once", "F12", ONCE, WINDOW(files_save_at_once),
     {{KEY_F12, SAVE_PICTURE}, {KEY_CONTROL + 'p', SAVE_PICTURE}}},
    {MENU_FILE, "Quit", "Q", ONCE, WINDOW(quit), {{'q', 0}, {'Q', 0}, {KEY_CONTROL + 'q', 0}}},

    {MENU_CIRCUIT, "Stages and parts\u2026", "J", ONCE, WINDOW(circuit_open), EITHER_CASE('j', 0)},
    {MENU_CIRCUIT, "Choose parts\u2026", "Ctrl+D", ONCE, WINDOW(design_open), CONTROL('d', 0)},
    {MENU_CIRCUIT, "Sketch\u2026", "Ctrl+U", ONCE, WINDOW(sketch_open), CONTROL('u', 0)},
    {MENU_CIRCUIT, "Undo", "Ctrl+Z", ONCE, WINDOW(undo), CONTROL('z', false)},
    {MENU_CIRCUIT, "Redo", "Ctrl+Y", ONCE, WINDOW(undo), CONTROL('y', true)},
    {MENU_CIRCUIT, "Duty", "\u2191 \u2193", TWO_WAYS, SCOPE(turn_duty),
     {{KEY_UP, 1}, {KEY_DOWN, -1}, {KEY_UP + KEY_SHIFT, 10}, {KEY_DOWN + KEY_SHIFT, -10}}},
    {MENU_CIRCUIT, "Frequency", "F", TWO_WAYS, SCOPE(turn_frequency), EITHER_WAY('f', 1)},
    {MENU_CIRCUIT, "Resistors", "R", TWO_WAYS, SCOPE(turn_r), EITHER_WAY('r', 1)},
    {MENU_CIRCUIT, "Capacitors", "C", TWO_WAYS, SCOPE(turn_c), EITHER_WAY('c', 1)},
    {MENU_CIRCUIT, "Type a value", "Enter", ONCE, WINDOW(type_value), {{KEY_ENTER, 0}}},

    {MENU_RUN, "Paused", "Space", SWITCH, {action_pause, .is_on = is_paused}, {{' ', 0}}},
    {MENU_RUN, "Run again from 0", "0, Home", ONCE, SCOPE(action_restart), {{'0', 0}, {KEY_HOME, 0}}},
    {MENU_RUN, "Slow motion", "M", ONCE, SCOPE(action_slow_motion), EITHER_CASE('m', 0)},
    {MENU_RUN, "Speed", "S", TWO_WAYS, SCOPE(action_speed), {{'S', 1}, {'s', -1}}},
    {MENU_RUN, "Next trigger mode", "T", ONCE, SCOPE(action_trigger_mode), EITHER_WAY('t', 1)},
    {MENU_RUN, "Next trigger edge", "E", ONCE, SCOPE(action_trigger_edge), EITHER_WAY('e', 1)},
    {MENU_RUN, "Trigger at a level", "", SWITCH, {action_trigger_on_output, .is_on = triggers_on_output}, NO_KEY(0)},
    {MENU_RUN, "Sound", "U", SWITCH, {.on_window = switch_sound, .is_on = is_sounding}, EITHER_CASE('u', 0)},

    {MENU_SCALES, "Autoset", "A", ONCE, SCOPE(action_autoset), EITHER_CASE('a', 0)},
    {MENU_SCALES, "Zoom into the ripple", "Z", EXTRA('z', ripple)},
    {MENU_SCALES, "Zoom time", "+ \u2212", TWO_WAYS, SCOPE(action_timebase), {{'+', -1}, {'-', 1}, {'=', -1}, {'_', 1}}},
    {MENU_SCALES, "Zoom volts", "V", TWO_WAYS, SCOPE(action_volts), EITHER_WAY('v', -1)},
    {MENU_SCALES, "Pan", "\u2190 \u2192", TWO_WAYS, WINDOW(pan_or_step),
     {{KEY_RIGHT, 1}, {KEY_LEFT, -1}, {KEY_LEFT + KEY_SHIFT, -10}, {KEY_RIGHT + KEY_SHIFT, 10}}},
    {MENU_SCALES, "Move up", "Y", TWO_WAYS, SCOPE(action_position), EITHER_WAY('y', 1)},
    {MENU_SCALES, "Stack the traces", "L", SWITCH, {action_layout, .is_on = is_stacked}, EITHER_CASE('l', 0)},

    {MENU_SHOW, "Bode plot", "N", EXTRA('n', response)},
    {MENU_SHOW, "Spectrum", "O", EXTRA('o', spectrum)},
    {MENU_SHOW, "Every stage", "G", EXTRA('g', stages)},
    {MENU_SHOW, "The current", "I", EXTRA('i', current)},
    {MENU_SHOW, "Theory and formula", "H", EXTRA('h', theory)},
    {MENU_SHOW, "Persistence", "P", EXTRA('p', persistence)},
    {MENU_SHOW, "Keep a reference", "K", SWITCH, {action_reference, .is_on = has_reference}, EITHER_CASE('k', 0)},
    {MENU_SHOW, "Schematic and sliders", "W", EXTRA('w', panel)},

    {MENU_MEASURE, "Minimum", MEASURE(MEASURE_MIN)},
    {MENU_MEASURE, "Maximum", MEASURE(MEASURE_MAX)},
    {MENU_MEASURE, "RMS", MEASURE(MEASURE_RMS)},
    {MENU_MEASURE, "Frequency", MEASURE(MEASURE_FREQUENCY)},
    {MENU_MEASURE, "Duty", MEASURE(MEASURE_DUTY)},
    {MENU_MEASURE, "Rise time", MEASURE(MEASURE_RISE)},
    {MENU_MEASURE, "Cursors", "X", ONCE, SCOPE(action_cursors), EITHER_WAY('x', 1)},
    {MENU_MEASURE, "The next cursor", "Tab", ONCE, SCOPE(action_next_cursor), {{KEY_TAB, 1}, {KEY_TAB + KEY_SHIFT, -1}}},

    {MENU_SLIDES, "Add this screen\u2026", "Ctrl+A", ONCE, WINDOW(deck_add_screen), CONTROL('a', 0)},
    {MENU_SLIDES, "Edit the deck\u2026", "", ONCE, WINDOW(deck_open), NO_KEY(0)},
    {MENU_SLIDES, "Overview\u2026", "Ctrl+G", ONCE, WINDOW(overview_open), CONTROL('g', 0)},
    {MENU_SLIDES, "Next slide", "PgDn", ONCE, WINDOW(step_slide), {{KEY_PAGE_DOWN, 1}}},
    {MENU_SLIDES, "Previous slide", "PgUp", ONCE, WINDOW(step_slide), {{KEY_PAGE_UP, -1}}},
    {MENU_SLIDES, "Blank the screen", "B", ONCE, WINDOW(blank), {{'b', 0}, {'B', 0}, {'.', 0}}},

    {MENU_WINDOW, "Full screen", "F5, F11", ONCE, WINDOW(fill_screen), {{KEY_F11, 0}, {KEY_F5, 1}, {KEY_F5 + KEY_SHIFT, 1}}},
    {MENU_WINDOW, "Dark or light", "D", ONCE, WINDOW(switch_theme), EITHER_CASE('d', 0)},
    {MENU_WINDOW, "All the keys\u2026", "?, F1", ONCE, WINDOW(list_keys), {{'?', 0}, {KEY_F1, 0}}},
    {MENU_WINDOW, "The menus", "F10", ONCE, WINDOW(open_menu), {{KEY_F10, 0}}},
    {MENU_WINDOW, "Back", "Esc", ONCE, WINDOW(commands_go_back), {{KEY_ESCAPE, 0}}},
};
/* clang-format on */

const UiCommand *commands_at(size_t index)
{
    return index < COUNT_OF(commands) ? &commands[index] : NULL;
}

void commands_do(Ui *ui, const UiCommand *command, int amount)
{
    ui->workspace->scope.notice_left = 0;
    if (command->action.on_scope)
        command->action.on_scope(&ui->workspace->scope, amount);
    else
        command->action.on_window(ui, amount);
}
