#include "scope/controls/keys.h"

#include "scope/controls/actions.h"
#include "scope/knobs.h"

enum { TYPED_LIMIT = 32 };

/* clang-format off */
#define REPEATS true
#define ONCE false
#define EITHER_WAY(letter, amount) {{letter, amount}, {(letter) - 'a' + 'A', -(amount)}}
#define EITHER_CASE(letter, amount) {{letter, amount}, {(letter) - 'a' + 'A', amount}}
#define EXTRA(letter, flag) action_extra, EITHER_CASE(letter, offsetof(ViewExtras, flag))

static const struct {
    KeyHelp help;
    Action *act;
    struct {
        uint32_t key;
        int amount;
    } keys[4];
    bool repeats; /* while it is held down */
} bindings[] = {
    {{"\u2191 \u2193", "duty"}, action_duty,
     {{KEY_UP, 1}, {KEY_DOWN, -1}, {KEY_UP + KEY_SHIFT, 10}, {KEY_DOWN + KEY_SHIFT, -10}}, REPEATS},
    {{"F", "higher frequency"}, action_frequency, EITHER_WAY('f', 1), REPEATS},
    {{"R", "larger resistor"}, action_r, EITHER_WAY('r', 1), REPEATS},
    {{"C", "larger capacitor"}, action_c, EITHER_WAY('c', 1), REPEATS},
    {{"Enter", "type a value"}, action_type, {{KEY_ENTER, 0}}, ONCE},
    {{"Space", "pause, or run"}, action_pause, {{' ', 0}}, ONCE},
    {{"0, Home", "run again from 0"}, action_restart, {{'0', 0}, {KEY_HOME, 0}}, ONCE},
    {{"M", "slow motion"}, action_slow_motion, EITHER_CASE('m', 0), ONCE},
    {{"S", "slower"}, action_speed, EITHER_WAY('s', -1), REPEATS},
    {{"+ \u2212", "timebase"}, action_timebase, {{'+', -1}, {'=', -1}, {'-', 1}, {'_', 1}}, REPEATS},
    {{"\u2190 \u2192", "pan, or move a cursor"}, action_pan,
     {{KEY_LEFT, -1}, {KEY_RIGHT, 1}, {KEY_LEFT + KEY_SHIFT, -10}, {KEY_RIGHT + KEY_SHIFT, 10}}, REPEATS},
    {{"V", "fewer volts/div"}, action_volts, EITHER_WAY('v', -1), REPEATS},
    {{"Y", "move the wave up"}, action_position, EITHER_WAY('y', 1), REPEATS},
    {{"Z", "zoom into the ripple"}, EXTRA('z', ripple), ONCE},
    {{"A", "autoset"}, action_autoset, EITHER_CASE('a', 0), ONCE},
    {{"T", "trigger mode"}, action_trigger_mode, EITHER_WAY('t', 1), ONCE},
    {{"E", "trigger edge"}, action_trigger_edge, EITHER_WAY('e', 1), ONCE},
    {{"X", "cursors"}, action_cursors, EITHER_WAY('x', 1), ONCE},
    {{"Tab", "the next cursor"}, action_next_cursor, {{KEY_TAB, 1}, {KEY_TAB + KEY_SHIFT, -1}}, ONCE},
    {{"L", "overlay or stack"}, action_layout, EITHER_CASE('l', 0), ONCE},
    {{"G", "every stage"}, EXTRA('g', stages), ONCE},
    {{"I", "the current"}, EXTRA('i', current), ONCE},
    {{"H", "theory and formula"}, EXTRA('h', theory), ONCE},
    {{"O", "spectrum"}, EXTRA('o', spectrum), ONCE},
    {{"P", "persistence"}, EXTRA('p', persistence), ONCE},
    {{"K", "keep a reference"}, action_reference, EITHER_CASE('k', 0), ONCE},
    {{"W", "schematic and sliders"}, EXTRA('w', panel), ONCE},
    {{"U", "sound"}, action_sound, EITHER_CASE('u', 0), ONCE},
    {{"D", "dark or light"}, action_theme, EITHER_CASE('d', 0), ONCE},
    {{"F12", "save a picture"}, action_screenshot, {{KEY_F12, 0}, {KEY_CONTROL + 'p', 0}}, ONCE},
    {{"Ctrl+S", "save the scenario"}, action_save, {{KEY_CONTROL + 's', 0}}, ONCE},
    {{"PgDn PgUp", "next, previous slide"}, action_slide, {{KEY_PAGE_DOWN, 1}, {KEY_PAGE_UP, -1}}, ONCE},
    {{"B  .", "blank the screen"}, action_blank, {{'b', 0}, {'B', 0}, {'.', 0}}, ONCE},
    {{"F5, F11", "full screen"}, action_full_screen,
     {{KEY_F5, 1}, {KEY_F5 + KEY_SHIFT, 1}, {KEY_F11, 0}}, ONCE},
    {{"Esc", "back; it never quits"}, action_back_out, {{KEY_ESCAPE, 0}}, ONCE},
    {{"?, F1", "these keys"}, action_help, {{'?', 0}, {KEY_F1, 0}}, ONCE},
    {{"Q", "quit"}, action_quit, {{'q', 0}, {'Q', 0}, {KEY_CONTROL + 'q', 0}}, ONCE},
};
/* clang-format on */

void keys_type(Show *show, const char *text)
{
    if (strlen(show->typed.text) + strlen(text) <= TYPED_LIMIT)
        show->typed = label_format("%s%s", show->typed.text, text);
}

/* Returns false for a key that has no part in typing, which ends it. */
static bool edit(Show *show, uint32_t key)
{
    char *text = show->typed.text;
    size_t length = strlen(text);
    Label outcome;
    if (key == KEY_BACKSPACE) {
        while (length > 0 && (text[--length] & 0xc0) == 0x80)
            continue;
        text[length] = '\0';
        return true;
    }
    show->typing = false;
    if (key == KEY_ENTER && length > 0 &&
        knobs_type(show->scope.view, text, &outcome, &show->alert)) {
        show->alert.message[0] = '\0';
        scope_notify(&show->scope, outcome);
    }
    return key == KEY_ENTER || key == KEY_ESCAPE;
}

static void act(Show *show, uint32_t key, bool is_held)
{
    if (key == 0 || (show->typing && edit(show, key)))
        return;
    for (size_t row = 0; row < COUNT_OF(bindings); row++) {
        for (size_t i = 0; i < COUNT_OF(bindings[row].keys); i++) {
            if (bindings[row].keys[i].key != key || (is_held && !bindings[row].repeats))
                continue;
            show->scope.notice_left = 0;
            bindings[row].act(show, bindings[row].keys[i].amount);
            return;
        }
    }
}

void keys_press(Show *show, uint32_t key)
{
    act(show, key, false);
}

void keys_hold(Show *show, uint32_t key)
{
    if (key != KEY_ENTER)
        act(show, key, true);
}

/* The help for each action in turn, and then NULL. */
static const KeyHelp *keys_help(size_t index)
{
    return index < COUNT_OF(bindings) ? &bindings[index].help : NULL;
}

void keys_describe(const Show *show, Scene *scene)
{
    const Scope *scope = &show->scope;
    const View *view = scope->view;
    const char *space = view->known.max >= view->end ? "play" : scope->running ? "pause" : "run";
    scene->help = show->help ? keys_help : NULL;
    if (show->typing)
        scene->hint = label_format("Set, as in r 4k7 or duty 25%%:  %s_", show->typed.text);
    else if (!show->full_screen)
        scene->hint =
            label_format("%s%s    Z ripple    X cursors    ? keys",
                         show->exhibits.count > 1 ? "PgDn next    " : "",
                         view->kind->restart ? label_format("Space %s    M slow motion", space).text
                                             : "Wheel zoom    Drag pan");
}
