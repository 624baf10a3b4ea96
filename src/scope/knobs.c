#include "scope/knobs.h"

#include "base/preferred.h"
#include "scenario/sections.h"

/* Of a fine knob. */
#define FINE_CLICK 1.02

static const struct {
    const char *title, *name, *letter;
    Unit unit;
    Range allowed;
} specs[KNOB_COUNT] = {
    [KNOB_DUTY] = {"Duty", "duty", "d", UNIT_NONE, {0, 1}},
    [KNOB_FREQUENCY] = {"Frequency", "frequency", "f", UNIT_HERTZ, {1e-3, 1e9}},
    [KNOB_R] = {"R", "r", "r", UNIT_OHM, {1e-3, 1e12}},
    [KNOB_C] = {"C", "c", "c", UNIT_FARAD, {1e-12, 1e3}},
    [KNOB_RELAXATION] = {"Response", "response", "t_r", UNIT_SECOND, {1e-9, 1e9}},
};

const char *knobs_name(Knob knob)
{
    return specs[knob].name;
}

KnobState knobs_make(double value, double decades)
{
    const double middle = round(log10(value));
    return (KnobState){true, value,
                       .travel = {pow(10, middle - decades), pow(10, middle + decades)}};
}

void knobs_set_part(Circuit *circuit, Knob knob, double value)
{
    const double factor = value / (knob == KNOB_R ? circuit->stages[0].r : circuit->stages[0].c);
    const bool can_be_bought = preferred_nearest(PREFERRED_USUAL, value) == value;
    for (size_t k = 0; k < circuit->stage_count; k++) {
        double *part = knob == KNOB_R ? &circuit->stages[k].r : &circuit->stages[k].c;
        const Range allowed = knob == KNOB_R ? RESISTANCE_RANGE : CAPACITANCE_RANGE;
        const double scaled =
            can_be_bought ? preferred_nearest(PREFERRED_USUAL, *part * factor) : *part * factor;
        *part = clamp(k == 0 ? value : scaled, allowed.min, allowed.max);
    }
}

static Label value_label(const KnobState *setting, Knob knob)
{
    const double digits =
        setting->value * pow(10, 3 - floor(log10(setting->value))); /* as in 31.25 kHz */
    const bool is_exact_in_four =
        fabs(digits - round(digits)) < 1e-6 && fmod(round(digits), 10) != 0;
    return knob == KNOB_DUTY
               ? percent_label(pwm_round_duty(&(Pwm){.bins = setting->bins}, setting->value), 3)
               : quantity_label(setting->value, specs[knob].unit, is_exact_in_four ? 4 : 3);
}

static Label set(View *view, Knob knob, double value)
{
    const KnobState *setting = &view->knobs[knob];
    if (!setting->present)
        return knob <= KNOB_FREQUENCY
                   ? label_format("the %s sets the %s", view->driver, specs[knob].name)
                   : label_format("there is no %s here", specs[knob].title);
    value = clamp(value, specs[knob].allowed.min, specs[knob].allowed.max);
    if (value != setting->value) {
        view->kind->set(view, knob, value);
        view->turned = true;
    }
    return label_format("%s %s", knob <= KNOB_FREQUENCY ? specs[knob].name : specs[knob].title,
                        value_label(setting, knob).text);
}

/* Whole per cents, or bins where those are coarser. */
static double duty_steps(const KnobState *setting)
{
    return setting->bins > 0 ? lesser(setting->bins, 100) : 100;
}

Label knobs_turn(View *view, Knob knob, int clicks)
{
    if (knob == KNOB_C && view->knobs[KNOB_RELAXATION].present)
        knob = KNOB_RELAXATION;
    const KnobState *setting = &view->knobs[knob];
    if (knob != KNOB_DUTY)
        return set(view, knob,
                   setting->is_fine || !setting->present
                       ? setting->value * pow(FINE_CLICK, clicks)
                       : preferred_next(PREFERRED_USUAL, setting->value, clicks > 0));
    const double steps = duty_steps(setting);
    const double at = steps < 100 ? round(steps * setting->value) : steps * setting->value;
    return set(view, knob, ((clicks > 0 ? floor(at + 1e-6) : ceil(at - 1e-6)) + clicks) / steps);
}

Label knobs_slide(View *view, Knob knob, double place)
{
    const KnobState *setting = &view->knobs[knob];
    place = clamp(place, 0, 1);
    if (knob == KNOB_DUTY)
        return set(view, knob, round(place * duty_steps(setting)) / duty_steps(setting));
    const double value =
        setting->travel.min * pow(setting->travel.max / setting->travel.min, place);
    return set(view, knob, setting->is_fine ? value : preferred_nearest(PREFERRED_USUAL, value));
}

static bool parse_value(Knob knob, const char *text, double *value, Error *error)
{
    if (knob == KNOB_DUTY && slice_find(slice_of(text), "V"))
        return FAIL(error, "write the duty as a share, such as 25%%");
    cJSON *typed = cJSON_CreateString(text);
    const Field field = field_root(typed, NULL, error);
    const bool parsed = knob == KNOB_DUTY
                            ? read_level(&field, &(Circuit){.high = 1}, value)
                            : field_quantity(&field, specs[knob].unit, specs[knob].allowed, value);
    cJSON_Delete(typed);
    return parsed;
}

bool knobs_type(View *view, const char *text, Label *outcome, Error *error)
{
    text += strspn(text, " ");
    const Slice name = {
        text, text + strspn(text, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_")};
    const char *rest = name.end + strspn(name.end, " =");
    size_t fitting = 0;
    Knob chosen = KNOB_DUTY;
    double value = 0;
    for (Knob knob = 0; knob < KNOB_COUNT; knob++) {
        double parsed = 0;
        const bool named = slice_is(name, specs[knob].name) || slice_is(name, specs[knob].letter);
        if (named && !parse_value(knob, rest, &parsed, error))
            return false;
        if (named || (slice_is_empty(name) && parse_value(knob, rest, &parsed, error))) {
            fitting++;
            chosen = knob;
            value = parsed;
        }
    }
    if (fitting != 1)
        return FAIL(
            error,
            "\"%s\" does not say what to set; type it like duty 25%%, f 490, r 4k7 or c 100n",
            text);
    *outcome = set(view, chosen, value);
    return true;
}

Knob knobs_of_slider(const View *view, size_t slider)
{
    Knob knob = 0;
    while (knob + 1 < KNOB_COUNT && (!view->knobs[knob].present || slider-- > 0))
        knob++;
    return knob;
}

void knobs_describe(const View *view, Panel *panel)
{
    for (Knob knob = 0; knob < KNOB_COUNT && panel->slider_count < SCENE_SLIDER_LIMIT; knob++) {
        const KnobState *setting = &view->knobs[knob];
        if (setting->present)
            panel->sliders[panel->slider_count++] =
                (Slider){label_format("%s", specs[knob].title), value_label(setting, knob),
                         knob == KNOB_DUTY ? setting->value
                                           : log(setting->value / setting->travel.min) /
                                                 log(setting->travel.max / setting->travel.min)};
    }
}
