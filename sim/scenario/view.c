/* A scenario's "view". */
#include "scenario/sections.h"

static bool read_extras(const Field *view, ViewExtras *extras)
{
    const struct {
        const char *key;
        bool *flag;
    } flags[] = {
        {"ripple", &extras->ripple},     {"stages", &extras->stages},
        {"current", &extras->current},   {"theory", &extras->theory},
        {"spectrum", &extras->spectrum}, {"persistence", &extras->persistence},
        {"panel", &extras->panel},
    };
    for (size_t i = 0; i < COUNT_OF(flags); i++) {
        const Field field = field_member(view, flags[i].key);
        if (!field_flag(&field, flags[i].flag))
            return false;
    }
    return true;
}

static bool read_word(const Field *view, const char *key, const char *const *words, size_t *choice)
{
    const Field field = field_member(view, key);
    *choice = 0;
    return field_choice(&field, words, choice);
}

bool read_view(const Field *root, View *view)
{
    static const char *const keys[] = {"timebase", "volts",    "layout",      "mode",   "speed",
                                       "trigger",  "slope",    "ripple",      "stages", "current",
                                       "theory",   "spectrum", "persistence", "panel",  NULL};
    static const char *const modes[] = {"auto", "live", "whole", NULL};
    static const char *const layouts[] = {"auto", "overlaid", "stacked", NULL};
    static const char *const channels[] = {"pin", "output", NULL};
    static const char *const slopes[] = {"rising", "falling", NULL};
    const Field field = field_member(root, "view");
    if (!field.value)
        return true;
    const Field timebase = field_member(&field, "timebase");
    const Field volts = field_member(&field, "volts");
    const Field speed = field_member(&field, "speed");
    size_t mode;
    size_t layout;
    size_t channel;
    size_t slope;
    if (!field_object(&field, keys) ||
        !field_quantity(&timebase, UNIT_SECOND, TIME_RANGE, &view->timebase) ||
        !field_quantity(&volts, UNIT_VOLT, (Range){1e-9, 1e6}, &view->volts) ||
        !field_quantity(&speed, UNIT_NONE, (Range){1e-12, 1e9}, &view->speed) ||
        !read_word(&field, "mode", modes, &mode) ||
        !read_word(&field, "layout", layouts, &layout) ||
        !read_word(&field, "trigger", channels, &channel) ||
        !read_word(&field, "slope", slopes, &slope))
        return false;
    view->mode = (ViewMode)mode;
    view->layout = (ViewLayout)layout;
    view->on_output = channel == 1;
    view->falling = slope == 1;
    view->panel_given = field_member(&field, "panel").value;
    return read_extras(&field, &view->extras);
}
