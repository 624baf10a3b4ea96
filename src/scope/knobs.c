#include "scope/knobs.h"

#include "base/preferred.h"
#include "scenario/sections.h"

/* Of a fine knob. */
#define FINE_CLICK 1.02

typedef struct {
    const char *title, *name, *letter;
    Unit unit;
    Range allowed;
} KnobSpec;

static KnobSpec spec_of(const View *view, Knob knob)
{
    static const KnobSpec specs[KNOB_PART] = {
        [KNOB_DUTY] = {"Duty", "duty", "d", UNIT_NONE, {0, 1}},
        [KNOB_FREQUENCY] = {"Frequency", "frequency", "f", UNIT_HERTZ, {1e-3, 1e9}},
        [KNOB_R] = {"R", "r", "r", UNIT_OHM, {1e-3, 1e12}},
        [KNOB_C] = {"C", "c", "c", UNIT_FARAD, {1e-12, 1e3}},
        [KNOB_L] = {"L", "l", "l", UNIT_HENRY, {1e-12, 1e3}},
        [KNOB_RELAXATION] = {"Response", "response", "t_r", UNIT_SECOND, {1e-9, 1e9}},
    };
    const KnobState *part = &view->knobs[knob];
    return knob < KNOB_PART ? specs[knob]
                            : (KnobSpec){part->name, part->name, part->name, part_unit(part->kind),
                                         part_range(part->kind)};
}

const char *knobs_name(const View *view, Knob knob)
{
    return spec_of(view, knob).name;
}

const char *knobs_title(const View *view, Knob knob)
{
    return spec_of(view, knob).title;
}

static Knob knob_for_all(PartKind kind)
{
    if (kind == RESISTOR)
        return KNOB_R;
    return kind == CAPACITOR ? KNOB_C : KNOB_L;
}

KnobState knobs_make(double value, double decades)
{
    const double middle = round(log10(value));
    return (KnobState){true, value,
                       .travel = {pow(10, middle - decades), pow(10, middle + decades)}};
}

static void show_value(KnobState *knob, double value, double decades, bool is_fine)
{
    if (!knob->present)
        *knob = knobs_make(value > 0 ? value : 1, decades);
    knob->value = value;
    knob->is_fine = is_fine;
}

void knobs_show_circuit(View *view, const Circuit *circuit, double decades, bool is_fine)
{
    Circuit copy = *circuit;
    bool is_shown[KNOB_PART] = {0};
    PartKind kind;
    Label name;
    const double *value;
    for (size_t i = 0; (value = circuit_value(&copy, i, &kind, &name)); i++) {
        KnobState *knob = &view->knobs[KNOB_PART + i];
        show_value(knob, *value, decades, is_fine || kind == SUPPLY);
        knob->kind = kind;
        knob->is_hidden = circuit->stage_count > 0 || *value <= 0;
        snprintf(knob->name, sizeof knob->name, "%.15s", name.text);
        if (kind == SUPPLY || is_shown[knob_for_all(kind)])
            continue;
        is_shown[knob_for_all(kind)] = true;
        show_value(&view->knobs[knob_for_all(kind)], *value, decades, is_fine);
        view->knobs[knob_for_all(kind)].is_hidden = circuit->stage_count == 0;
    }
}

void knobs_set_part(Circuit *circuit, Knob knob, double value)
{
    const bool can_be_bought = value > 0 && preferred_nearest(PREFERRED_USUAL, value) == value;
    double factor = 0;
    PartKind kind;
    Label name;
    double *part;
    for (size_t i = 0; (part = circuit_value(circuit, i, &kind, &name)); i++) {
        if (knob >= KNOB_PART ? knob != KNOB_PART + i
                              : kind == SUPPLY || knob != knob_for_all(kind))
            continue;
        if (factor == 0) {
            factor = value / *part;
            *part = value;
        } else {
            *part = clamp(can_be_bought ? preferred_nearest(PREFERRED_USUAL, *part * factor)
                                        : *part * factor,
                          part_range(kind).min, part_range(kind).max);
        }
    }
}

Label knobs_label(const View *view, Knob knob)
{
    const KnobState *setting = &view->knobs[knob];
    const double digits =
        setting->value * pow(10, 3 - floor(log10(fabs(setting->value)))); /* as in 31.25 kHz */
    const bool is_exact_in_four =
        fabs(digits - round(digits)) < 1e-6 && fmod(round(digits), 10) != 0;
    return knob == KNOB_DUTY
               ? percent_label(pwm_round_duty(&(Pwm){.bins = setting->bins}, setting->value), 3)
               : quantity_label(setting->value, spec_of(view, knob).unit, is_exact_in_four ? 4 : 3);
}

static Label set(View *view, Knob knob, double value)
{
    const KnobSpec spec = spec_of(view, knob);
    if (!view->knobs[knob].present)
        return knob <= KNOB_FREQUENCY ? label_format("the %s sets the %s", view->driver, spec.name)
                                      : label_format("there is no %s here", spec.title);
    value = clamp(value, spec.allowed.min, spec.allowed.max);
    if (value != view->knobs[knob].value) {
        if (!view->kind->set(view, knob, value))
            return label_format("that would make the circuit unstable");
        view->turned = true;
    }
    return label_format("%s %s", knob <= KNOB_FREQUENCY ? spec.name : spec.title,
                        knobs_label(view, knob).text);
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

static bool parse_value(const View *view, Knob knob, const char *text, double *value, Error *error)
{
    if (knob == KNOB_DUTY && slice_find(slice_of(text), "V"))
        return FAIL(error, "write the duty as a share, such as 25%%");
    cJSON *typed = cJSON_CreateString(text);
    const Field field = field_root(typed, NULL, error);
    const bool parsed =
        knob == KNOB_DUTY
            ? read_level(&field, &(Circuit){.pins = {{.high = 1}}}, value)
            : field_quantity(&field, spec_of(view, knob).unit, spec_of(view, knob).allowed, value);
    cJSON_Delete(typed);
    return parsed;
}

bool knobs_type(View *view, const char *text, Label *outcome, Error *error)
{
    text += strspn(text, " ");
    /* A part's name has digits, and so needs a space or "=" after it. */
    const size_t word = strcspn(text, " =");
    const Slice name = {
        text, text + (is_letter(*text) && text[word]
                          ? word
                          : strspn(text, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_"))};
    const char *rest = name.end + strspn(name.end, " =");
    size_t fitting = 0;
    Knob chosen = KNOB_DUTY;
    double value = 0;
    for (Knob knob = 0; knob < KNOB_COUNT; knob++) {
        double parsed = 0;
        const KnobSpec spec = spec_of(view, knob);
        const bool named =
            !slice_is_empty(name) && (slice_is(name, spec.name) || slice_is(name, spec.letter));
        if (named && !parse_value(view, knob, rest, &parsed, error))
            return false;
        if (named || (slice_is_empty(name) && knob < KNOB_PART &&
                      parse_value(view, knob, rest, &parsed, error))) {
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

static bool has_slider(const KnobState *knob)
{
    return knob->present && !knob->is_hidden;
}

Knob knobs_of_slider(const View *view, size_t slider)
{
    Knob knob = 0;
    while (knob + 1 < KNOB_COUNT && (!has_slider(&view->knobs[knob]) || slider-- > 0))
        knob++;
    return knob;
}

void knobs_describe(const View *view, Panel *panel)
{
    for (Knob knob = 0; knob < KNOB_COUNT && panel->slider_count < SCENE_SLIDER_LIMIT; knob++) {
        const KnobState *setting = &view->knobs[knob];
        if (has_slider(setting))
            panel->sliders[panel->slider_count++] =
                (Slider){label_format("%s", spec_of(view, knob).title), knobs_label(view, knob),
                         knob == KNOB_DUTY ? setting->value
                                           : log(setting->value / setting->travel.min) /
                                                 log(setting->travel.max / setting->travel.min)};
    }
}
