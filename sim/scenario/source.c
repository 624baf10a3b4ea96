/* A scenario's "source". */
#include "scenario/sections.h"

/* The ATmega328P's absolute maximum for one pin, in amperes. Most microcontrollers allow less. */
#define PIN_CURRENT_LIMIT 0.04

static bool read_ohms(const Field *field, double *ohms)
{
    if (cJSON_IsString(field->value) && slice_is(slice_of(field->value->valuestring), "open"))
        *ohms = INFINITY;
    return isinf(*ohms) || field_quantity(field, UNIT_OHM, (Range){0, RESISTANCE_RANGE.max}, ohms);
}

static bool read_resistance(const Field *field, Pin *pin)
{
    static const char *const keys[] = {"high", "low", NULL};
    const bool has_two = cJSON_IsObject(field->value);
    if ((has_two && !field_object(field, keys)) ||
        !read_ohms(has_two ? MEMBER(field, "high") : field, &pin->r_high) ||
        !read_ohms(has_two ? MEMBER(field, "low") : field, &pin->r_low))
        return false;
    return isfinite(lesser(pin->r_high, pin->r_low)) ||
           FIELD_FAIL(field, "a pin that is always open drives nothing; write {\"high\": \"open\", "
                             "\"low\": 0} for an open drain");
}

static bool read_pin(const Field *source, Scenario *scenario)
{
    Circuit *circuit = &scenario->circuit;
    const Field high = field_member(source, "high");
    const Field low = field_member(source, "low");
    if (!field_quantity(&high, UNIT_VOLT, VOLTAGE_RANGE, &circuit->pins[0].high) ||
        !field_quantity(&low, UNIT_VOLT, VOLTAGE_RANGE, &circuit->pins[0].low) ||
        !read_resistance(MEMBER(source, "resistance"), &circuit->pins[0]) ||
        !field_flag(MEMBER(source, "loop"), &scenario->loop))
        return false;
    return circuit_swing(circuit) >= 1e-9 ||
           FIELD_FAIL(high.value ? &high : &low,
                      "the high level, %s, must be above the low one, %s",
                      quantity_brief(circuit->pins[0].high, UNIT_VOLT).text,
                      quantity_brief(circuit->pins[0].low, UNIT_VOLT).text);
}

/* Fails if `field` is there beside `other`. */
static bool check_apart(const Field *field, const char *other)
{
    return !field->value || !field_member(field->parent, other).value ||
           FIELD_FAIL(field, "\"%s\" and \"%s\" both settle the same thing; keep one of them",
                      field->key, other);
}

static bool read_on_and_off(const Field *t1, const Field *t2, Pwm *pwm)
{
    static const char *const rivals[] = {"period", "frequency", "duty", "script"};
    for (size_t i = 0; i < COUNT_OF(rivals); i++)
        if (!check_apart(t1, rivals[i]) || !check_apart(t2, rivals[i]))
            return false;
    PeriodTiming timing = {0};
    const Range allowed = {0, TIME_RANGE.max};
    if (!field_required(t1, "\"100us\"") || !field_required(t2, "\"540us\"") ||
        !field_quantity(t1, UNIT_SECOND, allowed, &timing.t1) ||
        !field_quantity(t2, UNIT_SECOND, allowed, &timing.t2))
        return false;
    pwm->period = timing_period(timing);
    if (pwm->period < TIME_RANGE.min)
        return FIELD_FAIL(t1, "t1 and t2 add up to no period at all; make one of them longer");
    pwm->duty = timing.t1 / pwm->period;
    return true;
}

bool read_period(const Field *source, Pwm *pwm)
{
    const Field period = field_member(source, "period");
    const Field frequency = field_member(source, "frequency");
    if (period.value)
        return check_apart(&frequency, "period") &&
               field_quantity(&period, UNIT_SECOND, TIME_RANGE, &pwm->period);
    double hertz = 1;
    if (!field_required(&frequency, "\"490Hz\" or a \"period\", or give --frequency 490") ||
        !field_quantity(&frequency, UNIT_HERTZ, FREQUENCY_RANGE, &hertz))
        return false;
    pwm->period = 1 / hertz;
    return true;
}

bool read_fixed_timing(const Field *source, const Circuit *circuit, Pwm *pwm)
{
    const Field t1 = field_member(source, "t1");
    const Field t2 = field_member(source, "t2");
    const Field duty = field_member(source, "duty");
    if (t1.value || t2.value)
        return read_on_and_off(&t1, &t2, pwm);
    return read_period(source, pwm) &&
           field_required(&duty, "\"25%\" or a \"script\", or give --duty 25%") &&
           read_level(&duty, circuit, &pwm->duty);
}

enum { STEP_LIMIT = 500000 };

static bool read_scripted_timing(const Field *source, Scenario *scenario)
{
    const Field script = field_member(source, "script");
    const LevelScale scale = duty_scale(&scenario->circuit);
    if (count_steps(script.value) > STEP_LIMIT)
        return FIELD_FAIL(
            &script,
            "it has over %d steps and notes, which is the limit; use \"repeat\" or \"levels\"",
            STEP_LIMIT);
    if (!read_period(source, &scenario->pwm) || !check_apart(MEMBER(source, "duty"), "script") ||
        !read_script(&script, &scale, &scenario->script))
        return false;

    scenario->pwm.script = &scenario->script;
    scenario->pwm.loop = scenario->loop;
    script_lay_out(&scenario->script, scenario->pwm.period);
    const double periods = scenario->script.length / scenario->pwm.period;
    if (periods < 1 - 1e-9)
        warnings_add(&scenario->warnings, "the whole script is shorter than one PWM period, and "
                                          "the duty changes only when a period begins");
    return periods <= SOURCE_PERIOD_LIMIT ||
           FIELD_FAIL(&script,
                      "it is %.3g periods long, and the limit is %g; repeat less, or use "
                      "\"loop\": true",
                      periods, SOURCE_PERIOD_LIMIT);
}

static bool read_shape(const Field *source, Pwm *pwm)
{
    static const char *const alignments[] = {"edge", "center", "centre", NULL};
    const Field dither = field_member(source, "dither");
    size_t alignment = 0;
    if (!field_whole(MEMBER(source, "bins"), (Range){1, 1e12}, &pwm->bins) ||
        !field_choice(MEMBER(source, "align"), alignments, &alignment) ||
        !field_flag(MEMBER(source, "invert"), &pwm->inverted) ||
        !field_flag(&dither, &pwm->dithered))
        return false;
    pwm->centred = alignment > 0;
    return !pwm->dithered || pwm->bins > 0 ||
           FIELD_FAIL(&dither, "it carries on what rounding to bins leaves over; add \"bins\", "
                               "such as 16, or 1 for sigma-delta");
}

static bool read_pwm(const Field *source, UNUSED const Origin *origin, Scenario *scenario)
{
    const bool scripted = field_member(source, "script").value &&
                          !field_member(source, "t1").value && !field_member(source, "t2").value;
    if (!read_shape(source, &scenario->pwm) ||
        !(scripted ? read_scripted_timing(source, scenario)
                   : read_fixed_timing(source, &scenario->circuit, &scenario->pwm)))
        return false;
    if (!scripted) {
        const Source own = source_pwm(scenario->pwm);
        scenario->circuit.pins[0].duty =
            own.kind->first_period(&own, &(double){0}).t1 / scenario->pwm.period;
    }
    return true;
}

#define PIN_KEYS "type", "high", "low", "resistance", "loop"

static const char *const type_names[] = {"pwm", "trace", "firmware", NULL};

static const struct {
    const char *keys[18];
    bool (*read)(const Field *source, const Origin *origin, Scenario *scenario);
} types[] = {
    {{"frequency", "period", "duty", "script", "t1", "t2", "bins", "align", "invert", "dither",
      PIN_KEYS},
     read_pwm},
    {{"file", "signal", "time", "time_unit", "rate", "scale", "run", "decimal", "sheet", "invert",
      PIN_KEYS},
     read_trace},
    {{"file", "pin", "board", "analog", "digital", "buttons", "serial", "intended", PIN_KEYS},
     read_firmware},
};

static bool has_key(size_t type, const char *key)
{
    for (const char *const *known = types[type].keys; *known; known++)
        if (strcmp(*known, key) == 0)
            return true;
    return false;
}

/* A key of another type of source is not a spelling mistake, so it gets an error of its own. */
static bool check_keys_fit(const Field *source, size_t type)
{
    for (size_t other = 0; other < COUNT_OF(types); other++) {
        for (const char *const *key = types[other].keys; *key; key++) {
            const Field stray = field_member(source, *key);
            if (stray.value && !has_key(type, *key))
                return FIELD_FAIL(&stray,
                                  "this belongs to a source of \"type\": \"%s\", not "
                                  "\"%s\"; remove it or change the type",
                                  type_names[other], type_names[type]);
        }
    }
    return field_object(source, types[type].keys);
}

static bool read_source(const Field *source, const Origin *origin, Scenario *scenario)
{
    size_t type = SOURCE_PWM;
    if (!field_required(source, "{\"frequency\": \"490Hz\", \"duty\": \"25%\"}, or give "
                                "--frequency and --duty") ||
        !field_choice(MEMBER(source, "type"), type_names, &type) || !check_keys_fit(source, type))
        return false;
    scenario->type = (SourceType)type;
    return read_pin(source, scenario) && types[type].read(source, origin, scenario);
}

bool read_sources(const Field *root, const Origin *origin, Scenario *scenario)
{
    const Field sources = field_member(root, "sources");
    if (!sources.value)
        return read_source(MEMBER(root, "source"), origin, scenario);
    if (!check_apart(&sources, "source"))
        return false;
    if (!cJSON_IsObject(sources.value) || !sources.value->child ||
        cJSON_GetArraySize(sources.value) > PIN_LIMIT)
        return FIELD_FAIL(&sources,
                          "this must give a source for each of 1 to %d nodes, as in {\"a\": "
                          "{\"frequency\": \"1kHz\", \"duty\": \"25%%\"}}",
                          PIN_LIMIT);

    for (Field item = field_first(&sources); item.value; item = field_next(&item)) {
        Scenario *own = item.index == 0
                            ? scenario
                            : (scenario->others[scenario->other_count++] = NEW(Scenario));
        item.key = item.value->string;
        if (own != scenario)
            own->circuit = circuit_make();
        if (slice_equals(slice_of(cJSON_IsString(field_member(&item, "type").value)
                                      ? field_member(&item, "type").value->valuestring
                                      : ""),
                         "firmware"))
            return FIELD_FAIL(
                &item,
                "firmware goes under \"source\"; the circuit's nodes D0 to D13 are then its pins");
        if (!read_source(&item, origin, own))
            return false;
        scenario->circuit.pins[item.index] = own->circuit.pins[0];
        scenario->circuit.pin_count = item.index + 1;
        if (own != scenario)
            warnings_add_all(&scenario->warnings, item.key, &own->warnings);
    }
    return true;
}

void warn_of_pin_current(const Field *root, Scenario *scenario)
{
    const Circuit *circuit = &scenario->circuit;
    if (field_member(MEMBER(root, "source"), "resistance").value || circuit->stage_count == 0)
        return;
    double current = 0;
    if (scenario->device.kind == DEVICE_LED)
        current = device_dimming(&scenario->device, circuit->pins[0].high, 1).peak_current;
    if (scenario->device.kind == DEVICE_NONE && circuit->stage_count > 0 &&
        circuit->stages[0].kind != STAGE_LC)
        current = circuit_swing(circuit) / circuit->stages[0].r;
    if (current > PIN_CURRENT_LIMIT)
        warnings_add(
            &scenario->warnings,
            "the pin must give up to %.0f mA, and an Uno's limit is %.0f mA; use a larger "
            "resistor, or set source.resistance (about 25 for an Uno, 0 for an ideal source)",
            1000 * current, 1000 * PIN_CURRENT_LIMIT);
}
