/* A scenario's "view", to be read and to be written. */
#include "scenario/save.h"
#include "scenario/sections.h"

static const char *const modes[] = {"auto", "live", "whole", NULL};
static const char *const layouts[] = {"auto", "overlaid", "stacked", NULL};
static const char *const channels[] = {"pin", "output", NULL};
static const char *const slopes[] = {"rising", "falling", NULL};

static const struct {
    const char *key;
    size_t offset;
} flags[] = {
    {"ripple", offsetof(ViewExtras, ripple)},
    {"stages", offsetof(ViewExtras, stages)},
    {"current", offsetof(ViewExtras, current)},
    {"theory", offsetof(ViewExtras, theory)},
    {"spectrum", offsetof(ViewExtras, spectrum)},
    {"response", offsetof(ViewExtras, response)},
    {"persistence", offsetof(ViewExtras, persistence)},
    {"panel", offsetof(ViewExtras, panel)},
};

static bool read_extras(const Field *view, ViewExtras *extras)
{
    for (size_t i = 0; i < COUNT_OF(flags); i++) {
        if (!field_flag(MEMBER(view, flags[i].key), (bool *)((char *)extras + flags[i].offset)))
            return false;
    }
    return true;
}

static bool read_word(const Field *view, const char *key, const char *const *words, size_t *choice)
{
    *choice = 0;
    return field_choice(MEMBER(view, key), words, choice);
}

bool read_view(const Field *root, ViewSettings *view)
{
    static const char *const keys[] = {
        "timebase", "volts",   "layout", "mode",     "speed",    "trigger",     "slope", "ripple",
        "stages",   "current", "theory", "spectrum", "response", "persistence", "panel", NULL};
    const Field field = field_member(root, "view");
    if (!field.value)
        return true;
    size_t mode;
    size_t layout;
    size_t channel;
    size_t slope;
    if (!field_object(&field, keys) ||
        !field_quantity(MEMBER(&field, "timebase"), UNIT_SECOND, TIME_RANGE, &view->timebase) ||
        !field_quantity(MEMBER(&field, "volts"), UNIT_VOLT, (Range){1e-9, 1e6}, &view->volts) ||
        !field_quantity(MEMBER(&field, "speed"), UNIT_NONE, (Range){1e-12, 1e9}, &view->speed) ||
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

static void put_quantity(cJSON *object, const char *key, double value, Unit unit)
{
    if (value > 0)
        cJSON_AddStringToObject(object, key, quantity_text(value, unit).text);
}

static void put_word(cJSON *object, const char *key, const char *const *words, size_t choice)
{
    if (choice > 0)
        cJSON_AddStringToObject(object, key, words[choice]);
}

void scenario_put_view(cJSON *json, const ViewSettings *view)
{
    cJSON_DeleteItemFromObjectCaseSensitive(json, "view");
    cJSON *object = cJSON_AddObjectToObject(json, "view");
    put_quantity(object, "timebase",
                 view->timebase > 0 ? clamp(view->timebase, TIME_RANGE.min, TIME_RANGE.max) : 0,
                 UNIT_SECOND);
    put_quantity(object, "volts", lesser(view->volts, VOLTAGE_RANGE.max), UNIT_VOLT);
    put_quantity(object, "speed", view->speed, UNIT_NONE);
    put_word(object, "mode", modes, view->mode);
    put_word(object, "layout", layouts, view->layout);
    put_word(object, "trigger", channels, view->on_output);
    put_word(object, "slope", slopes, view->falling);
    for (size_t i = 0; i < COUNT_OF(flags); i++) {
        const bool flag = *(const bool *)((const char *)&view->extras + flags[i].offset);
        if (flags[i].offset == offsetof(ViewExtras, panel) ? view->panel_given : flag)
            cJSON_AddBoolToObject(object, flags[i].key, flag);
    }
    if (!object->child)
        cJSON_DeleteItemFromObjectCaseSensitive(json, "view");
}
