#include "ui/keys.h"

#include "scope/controls/actions.h"
#include "scope/knobs.h"
#include "scope/scope.h"

enum { TYPED_LIMIT = 32 };

/* What the keys do that are not the scope's own. */
typedef enum {
    DO_TURN_KNOB,
    DO_TYPE,
    DO_SOUND,
    DO_THEME,
    DO_SCREENSHOT,
    DO_SAVE,
    DO_SLIDE,
    DO_BLANK,
    DO_FULL_SCREEN,
    DO_BACK,
    DO_HELP,
    DO_QUIT
} WindowAction;

/* clang-format off */
#define REPEATS true
#define ONCE false
#define ON_SCOPE(action) {.on_scope = (action)}
#define ON_WINDOW(action) {.on_window = (action)}
#define EITHER_WAY(letter, amount) {{letter, amount}, {(letter) - 'a' + 'A', -(amount)}}
#define EITHER_CASE(letter, amount) {{letter, amount}, {(letter) - 'a' + 'A', amount}}
#define EXTRA(letter, flag) ON_SCOPE(action_extra), EITHER_CASE(letter, offsetof(ViewExtras, flag))

static const struct {
    KeyHelp help;
    struct { ScopeAction *on_scope; WindowAction on_window; Knob knob; } action;
    struct {
        uint32_t key;
        int amount;
    } keys[4];
    bool repeats; /* while it is held down */
} bindings[] = {
    {{"\u2191 \u2193", "duty"}, {.knob = KNOB_DUTY},
     {{KEY_UP, 1}, {KEY_DOWN, -1}, {KEY_UP + KEY_SHIFT, 10}, {KEY_DOWN + KEY_SHIFT, -10}}, REPEATS},
    {{"F", "higher frequency"}, {.knob = KNOB_FREQUENCY}, EITHER_WAY('f', 1), REPEATS},
    {{"R", "larger resistor"}, {.knob = KNOB_R}, EITHER_WAY('r', 1), REPEATS},
    {{"C", "larger capacitor"}, {.knob = KNOB_C}, EITHER_WAY('c', 1), REPEATS},
    {{"Enter", "type a value"}, ON_WINDOW(DO_TYPE), {{KEY_ENTER, 0}}, ONCE},
    {{"Space", "pause, or run"}, ON_SCOPE(action_pause), {{' ', 0}}, ONCE},
    {{"0, Home", "run again from 0"}, ON_SCOPE(action_restart), {{'0', 0}, {KEY_HOME, 0}}, ONCE},
    {{"M", "slow motion"}, ON_SCOPE(action_slow_motion), EITHER_CASE('m', 0), ONCE},
    {{"S", "slower"}, ON_SCOPE(action_speed), EITHER_WAY('s', -1), REPEATS},
    {{"+ \u2212", "timebase"}, ON_SCOPE(action_timebase), {{'+', -1}, {'=', -1}, {'-', 1}, {'_', 1}}, REPEATS},
    {{"\u2190 \u2192", "pan, or move a cursor"}, ON_SCOPE(action_pan),
     {{KEY_LEFT, -1}, {KEY_RIGHT, 1}, {KEY_LEFT + KEY_SHIFT, -10}, {KEY_RIGHT + KEY_SHIFT, 10}}, REPEATS},
    {{"V", "fewer volts/div"}, ON_SCOPE(action_volts), EITHER_WAY('v', -1), REPEATS},
    {{"Y", "move the wave up"}, ON_SCOPE(action_position), EITHER_WAY('y', 1), REPEATS},
    {{"Z", "zoom into the ripple"}, EXTRA('z', ripple), ONCE},
    {{"A", "autoset"}, ON_SCOPE(action_autoset), EITHER_CASE('a', 0), ONCE},
    {{"T", "trigger mode"}, ON_SCOPE(action_trigger_mode), EITHER_WAY('t', 1), ONCE},
    {{"E", "trigger edge"}, ON_SCOPE(action_trigger_edge), EITHER_WAY('e', 1), ONCE},
    {{"X", "cursors"}, ON_SCOPE(action_cursors), EITHER_WAY('x', 1), ONCE},
    {{"Tab", "the next cursor"}, ON_SCOPE(action_next_cursor), {{KEY_TAB, 1}, {KEY_TAB + KEY_SHIFT, -1}}, ONCE},
    {{"L", "overlay or stack"}, ON_SCOPE(action_layout), EITHER_CASE('l', 0), ONCE},
    {{"G", "every stage"}, EXTRA('g', stages), ONCE},
    {{"I", "the current"}, EXTRA('i', current), ONCE},
    {{"H", "theory and formula"}, EXTRA('h', theory), ONCE},
    {{"O", "spectrum"}, EXTRA('o', spectrum), ONCE},
    {{"N", "Bode plot"}, EXTRA('n', response), ONCE},
    {{"P", "persistence"}, EXTRA('p', persistence), ONCE},
    {{"K", "keep a reference"}, ON_SCOPE(action_reference), EITHER_CASE('k', 0), ONCE},
    {{"W", "schematic and sliders"}, EXTRA('w', panel), ONCE},
    {{"U", "sound"}, ON_WINDOW(DO_SOUND), EITHER_CASE('u', 0), ONCE},
    {{"D", "dark or light"}, ON_WINDOW(DO_THEME), EITHER_CASE('d', 0), ONCE},
    {{"F12", "save a picture"}, ON_WINDOW(DO_SCREENSHOT), {{KEY_F12, 0}, {KEY_CONTROL + 'p', 0}}, ONCE},
    {{"Ctrl+S", "save the scenario"}, ON_WINDOW(DO_SAVE), {{KEY_CONTROL + 's', 0}}, ONCE},
    {{"PgDn PgUp", "next, previous slide"}, ON_WINDOW(DO_SLIDE), {{KEY_PAGE_DOWN, 1}, {KEY_PAGE_UP, -1}}, ONCE},
    {{"B  .", "blank the screen"}, ON_WINDOW(DO_BLANK), {{'b', 0}, {'B', 0}, {'.', 0}}, ONCE},
    {{"F5, F11", "full screen"}, ON_WINDOW(DO_FULL_SCREEN),
     {{KEY_F5, 1}, {KEY_F5 + KEY_SHIFT, 1}, {KEY_F11, 0}}, ONCE},
    {{"Esc", "back; it never quits"}, ON_WINDOW(DO_BACK), {{KEY_ESCAPE, 0}}, ONCE},
    {{"?, F1", "these keys"}, ON_WINDOW(DO_HELP), {{'?', 0}, {KEY_F1, 0}}, ONCE},
    {{"Q", "quit"}, ON_WINDOW(DO_QUIT), {{'q', 0}, {'Q', 0}, {KEY_CONTROL + 'q', 0}}, ONCE},
};
/* clang-format on */

void keys_type(Workspace *workspace, const char *text)
{
    if (strlen(workspace->typed.text) + strlen(text) <= TYPED_LIMIT)
        workspace->typed = label_format("%s%s", workspace->typed.text, text);
}

/* Returns false for a key that has no part in typing, which ends it. */
static bool edit(Workspace *workspace, uint32_t key)
{
    char *text = workspace->typed.text;
    size_t length = strlen(text);
    Label outcome;
    if (key == KEY_BACKSPACE) {
        while (length > 0 && (text[--length] & 0xc0) == 0x80)
            continue;
        text[length] = '\0';
        return true;
    }
    workspace->typing = false;
    if (key == KEY_ENTER && length > 0 &&
        knobs_type(workspace->scope.view, text, &outcome, &workspace->alert)) {
        workspace->alert.message[0] = '\0';
        scope_notify(&workspace->scope, outcome);
    }
    return key == KEY_ENTER || key == KEY_ESCAPE;
}

static void switch_sound(Workspace *workspace)
{
    workspace->sound = !workspace->sound;
    const bool is_waiting = workspace->sound && !workspace_is_sounding(workspace);
    scope_notify(&workspace->scope, label_format("sound %s%s", workspace->sound ? "on" : "off",
                                                 is_waiting ? ", when running at full speed" : ""));
}

/* Escape never quits: in a lecture it is pressed by mistake. */
static void go_back(Workspace *workspace)
{
    if (workspace->blank)
        workspace->blank = false;
    else if (workspace->help)
        workspace->help = false;
    else if (workspace->alert.message[0])
        workspace->alert.message[0] = '\0';
    else
        workspace->full_screen = false;
}

static void act_on_window(Workspace *workspace, WindowAction action, Knob knob, int amount)
{
    switch (action) {
    case DO_TYPE:
        workspace->typing = workspace->scope.view->kind->set;
        workspace->typed = (Label){""};
        workspace->help = workspace->blank = false;
        break;
    case DO_SOUND:
        switch_sound(workspace);
        break;
    case DO_THEME:
        workspace->theme = !workspace->theme;
        break;
    case DO_SCREENSHOT:
        workspace_save_picture(workspace);
        break;
    case DO_SAVE:
        workspace_save_scenario(workspace);
        break;
    case DO_SLIDE: /* on a blank screen the first press only brings the slide back */
        workspace_step(workspace, workspace->blank ? 0 : amount);
        workspace->blank = workspace->help = false;
        break;
    case DO_BLANK:
        workspace->blank = !workspace->blank;
        break;
    case DO_FULL_SCREEN: /* a clicker's button sends F5 and Escape in turn, so F5 never leaves it */
        workspace->full_screen = amount > 0 || !workspace->full_screen;
        break;
    case DO_BACK:
        go_back(workspace);
        break;
    case DO_HELP:
        workspace->help = !workspace->help;
        break;
    case DO_QUIT:
        workspace->quit = true;
        break;
    case DO_TURN_KNOB:
        action_turn(&workspace->scope, knob, amount);
        break;
    }
}

static void act(Workspace *workspace, uint32_t key, bool is_held)
{
    if (key == 0 || (workspace->typing && edit(workspace, key)))
        return;
    for (size_t row = 0; row < COUNT_OF(bindings); row++) {
        for (size_t i = 0; i < COUNT_OF(bindings[row].keys); i++) {
            if (bindings[row].keys[i].key != key || (is_held && !bindings[row].repeats))
                continue;
            workspace->scope.notice_left = 0;
            if (bindings[row].action.on_scope)
                bindings[row].action.on_scope(&workspace->scope, bindings[row].keys[i].amount);
            else
                act_on_window(workspace, bindings[row].action.on_window, bindings[row].action.knob,
                              bindings[row].keys[i].amount);
            return;
        }
    }
}

void keys_press(Workspace *workspace, uint32_t key)
{
    act(workspace, key, false);
}

void keys_hold(Workspace *workspace, uint32_t key)
{
    if (key != KEY_ENTER)
        act(workspace, key, true);
}

/* The help for each action in turn, and then NULL. */
static const KeyHelp *keys_help(size_t index)
{
    return index < COUNT_OF(bindings) ? &bindings[index].help : NULL;
}

void keys_describe(const Workspace *workspace, Scene *scene)
{
    const Scope *scope = &workspace->scope;
    const View *view = scope->view;
    const char *space = scope->running ? "pause" : "run";
    if (view->known.max >= view->end)
        space = "play";
    scene->help = workspace->help ? keys_help : NULL;
    if (workspace->typing)
        scene->hint = label_format("Set, as in r 4k7 or duty 25%%:  %s_", workspace->typed.text);
    else if (!workspace->full_screen)
        scene->hint =
            label_format("%s%s    Z ripple    X cursors    ? keys",
                         workspace->documents.count > 1 ? "PgDn next    " : "",
                         view->kind->restart ? label_format("Space %s    M slow motion", space).text
                                             : "Wheel zoom    Drag pan");
}
