#include "scope/keys.h"

#include "base/number.h"

/* The next 1-2-5 value above or below. */
static double next_125(double value, int direction)
{
    return direction > 0 ? number_round_up_125(value * 1.01) : number_round_down_125(value * 0.99);
}

static void restart(Scope *scope, int unused)
{
    (void)unused;
    Subject *subject = scope->subject;
    if (!subject->kind->restart)
        return;
    subject->kind->restart(subject);
    subject->known.max = 0;
    scope->running = scope->from_the_start = true;
}

static void pause_or_run(Scope *scope, int unused)
{
    if (scope->subject->known.max >= scope->subject->end)
        restart(scope, unused);
    else
        scope->running = !scope->running;
}

static void turn(Scope *scope, Knob knob, int clicks)
{
    Subject *subject = scope->subject;
    if (subject->kind->turn)
        scope_notify(scope, subject->kind->turn(subject, knob, clicks));
}

static void turn_duty(Scope *scope, int clicks)
{
    turn(scope, KNOB_DUTY, clicks);
}

static void turn_r(Scope *scope, int clicks)
{
    turn(scope, KNOB_R, clicks);
}

static void turn_c(Scope *scope, int clicks)
{
    turn(scope, KNOB_C, clicks);
}

static void zoom_time(Scope *scope, int direction)
{
    const double division = next_125(scope->frame.span / SCENE_DIVISIONS, direction);
    scope_set_span(scope, division * SCENE_DIVISIONS);
}

static void zoom_volts(Scope *scope, int direction)
{
    const Scene *scene = &scope->scene;
    for (size_t i = 0; i < scene->lane_count && scope->volts == 0; i++)
        if (!range_is_empty(scene->lanes[i].focus))
            scope->volts = scene->lanes[i].division;
    if (scope->volts > 0)
        scope->volts = clamp(next_125(scope->volts, direction), 1e-9, 1e6);
}

static void pan(Scope *scope, int divisions)
{
    scope->running = false;
    scope->frame.from += divisions * frame_division(&scope->frame);
    scope_set_span(scope, scope->frame.span);
}

static void switch_layout(Scope *scope, int unused)
{
    (void)unused;
    scope->display.layout = scope->scene.stacked ? VIEW_LAYOUT_OVERLAID : VIEW_LAYOUT_STACKED;
    scope->volts = 0;
}

static void autoset(Scope *scope, int unused)
{
    (void)unused;
    scope_autoset(scope);
}

static void switch_full_screen(Scope *scope, int unused)
{
    (void)unused;
    scope->full_screen = !scope->full_screen;
}

static void switch_help(Scope *scope, int unused)
{
    (void)unused;
    scope->help = !scope->help;
}

/* Escape never quits: in a lecture it is pressed by mistake. */
static void back_out(Scope *scope, int unused)
{
    (void)unused;
    *(scope->help ? &scope->help : &scope->full_screen) = false;
}

static void quit(Scope *scope, int unused)
{
    (void)unused;
    scope->quit = true;
}

static const struct {
    KeyHelp help;
    void (*act)(Scope *scope, int amount);
    struct {
        uint32_t key;
        int amount;
    } keys[4];
} bindings[] = {
    {{"Space", "pause, or run"}, pause_or_run, {{' ', 0}}},
    {{"\u2191 \u2193", "duty up and down; with Shift, by 10"},
     turn_duty,
     {{KEY_UP, 1}, {KEY_DOWN, -1}, {KEY_UP + KEY_SHIFT, 10}, {KEY_DOWN + KEY_SHIFT, -10}}},
    {{"R", "a larger resistor; with Shift, a smaller"}, turn_r, {{'r', 1}, {'R', -1}}},
    {{"C", "a larger capacitor; with Shift, a smaller"}, turn_c, {{'c', 1}, {'C', -1}}},
    {{"+ \u2212", "timebase: zoom in and out"},
     zoom_time,
     {{'+', -1}, {'=', -1}, {'-', 1}, {'_', 1}}},
    {{"V", "volts/div: zoom in; with Shift, out"}, zoom_volts, {{'v', -1}, {'V', 1}}},
    {{"\u2190 \u2192", "pause, and look earlier or later"},
     pan,
     {{KEY_LEFT, -1}, {KEY_RIGHT, 1}, {KEY_LEFT + KEY_SHIFT, -10}, {KEY_RIGHT + KEY_SHIFT, 10}}},
    {{"L", "overlay or stack the traces"}, switch_layout, {{'l', 0}, {'L', 0}}},
    {{"A", "choose the scales afresh"}, autoset, {{'a', 0}, {'A', 0}}},
    {{"0, Home", "run again from time 0"}, restart, {{'0', 0}, {KEY_HOME, 0}}},
    {{"F, F5, F11", "full screen"},
     switch_full_screen,
     {{'f', 0}, {'F', 0}, {KEY_F5, 0}, {KEY_F11, 0}}},
    {{"?, F1", "list the keys"}, switch_help, {{'?', 0}, {KEY_F1, 0}}},
    {{"Esc", "close the list, or leave full screen"}, back_out, {{KEY_ESCAPE, 0}}},
    {{"Q", "quit"}, quit, {{'q', 0}, {'Q', 0}}},
};

void keys_press(Scope *scope, uint32_t key)
{
    for (size_t row = 0; row < COUNT_OF(bindings); row++) {
        for (size_t i = 0; i < COUNT_OF(bindings[row].keys); i++) {
            if (key == 0 || bindings[row].keys[i].key != key)
                continue;
            scope->notice_left = 0;
            bindings[row].act(scope, bindings[row].keys[i].amount);
        }
    }
}

const KeyHelp *keys_help(size_t index)
{
    return index < COUNT_OF(bindings) ? &bindings[index].help : NULL;
}

void keys_describe(const Scope *scope, Scene *scene)
{
    const Subject *subject = scope->subject;
    const bool ended = subject->known.max >= subject->end;
    const char *space = ended            ? "Space play    "
                        : scope->running ? "Space pause    "
                                         : "Space run    ";
    scene->help = scope->help ? keys_help : NULL;
    if (!scope->full_screen)
        scene->hint = label_format("%s%s+ \u2212 timebase    V volts    ? keys",
                                   subject->kind->restart ? space : "", subject->knobs_hint);
}
