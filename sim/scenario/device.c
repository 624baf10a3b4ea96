/* A scenario's "device" and "amplifier": what stands in the filter's place, or after it. */

#include "scenario/sections.h"

#define ANY_NUMBER ((Range){-1e15, 1e15})

static bool read_label(const Field *field, Label *label)
{
    char *text = NULL;
    const bool read = field_text(field, &text);
    if (text)
        *label = label_format("%.60s", text);
    text_make_printable(label->text);
    free(text);
    return read;
}

/* From `at_low` with the pin low to `at_high` with it high. */
static Mapping spanning(const Circuit *pin, double at_low, double at_high, const char *name,
                        const char *unit)
{
    return (Mapping){(at_high - at_low) / circuit_swing(pin),
                     pin->pins[0].low,
                     at_low,
                     MAPPING_UNLIMITED,
                     label_format("%s", name),
                     label_format("%s", unit)};
}

static bool read_led(const Field *field, Scenario *scenario)
{
    const Field forward = field_member(field, "forward");
    const Circuit *pin = &scenario->circuit;
    Device *led = &scenario->device;
    led->forward = 2.2;
    led->resistance = 220;
    if (!field_quantity(&forward, UNIT_VOLT, (Range){1e-3, VOLTAGE_RANGE.max}, &led->forward) ||
        !field_quantity(MEMBER(field, "resistor"), UNIT_OHM, RESISTANCE_RANGE, &led->resistance))
        return false;
    led->resistance += pin->pins[0].r_high;
    scenario->mapping = spanning(pin, 0, 100, "brightness", "%");
    return (pin->pins[0].low <= led->forward && led->forward < pin->pins[0].high) ||
           FIELD_FAIL(
               &forward,
               "an LED of %s is not switched by a pin of %s to %s; change this, or source.high",
               quantity_brief(led->forward, UNIT_VOLT).text,
               quantity_brief(pin->pins[0].low, UNIT_VOLT).text,
               quantity_brief(pin->pins[0].high, UNIT_VOLT).text);
}

static bool read_fan(const Field *field, Scenario *scenario)
{
    const Field stall = field_member(field, "stall");
    Device *fan = &scenario->device;
    double top = 2000;
    fan->stall = 0.2;
    if (!field_quantity(MEMBER(field, "speed"), UNIT_NONE, (Range){1e-3, 1e9}, &top) ||
        !read_level(&stall, &scenario->circuit, &fan->stall))
        return false;
    if (fan->stall >= 1)
        return FIELD_FAIL(&stall, "such a fan would never turn; give less than 100%%");
    scenario->mapping =
        spanning(&scenario->circuit, -top * fan->stall / (1 - fan->stall), top, "speed", "rpm");
    scenario->mapping.limits.min = 0;
    return true;
}

static bool read_relaxation(const Field *field, Scenario *scenario)
{
    const Field high = field_member(field, "high");
    Range ends = {0, 100};
    if (!field_required(MEMBER(field, "t_r"), "\"2s\"") ||
        !field_quantity(MEMBER(field, "low"), UNIT_NONE, ANY_NUMBER, &ends.min) ||
        !field_quantity(&high, UNIT_NONE, ANY_NUMBER, &ends.max))
        return false;
    scenario->mapping =
        spanning(&scenario->circuit, ends.min, ends.max, "response", high.value ? "" : "%");
    return (fabs(range_width(ends)) >= 1e-15 || FIELD_FAIL(&high, "it must differ from \"low\"")) &&
           read_label(MEMBER(field, "name"), &scenario->mapping.name) &&
           read_label(MEMBER(field, "unit"), &scenario->mapping.unit);
}

static const char *const type_names[] = {"led", "fan", "relaxation", NULL};

static const struct {
    const char *keys[7];
    double relaxation; /* the usual T_R */
    bool (*read)(const Field *field, Scenario *scenario);
} types[] = {
    {{"type", "t_r", "forward", "resistor"}, 5e-3, read_led},
    {{"type", "t_r", "speed", "stall"}, 5, read_fan},
    {{"type", "t_r", "name", "unit", "low", "high"}, 0, read_relaxation},
};

bool read_device(const Field *root, Scenario *scenario)
{
    static const char *const rivals[] = {"filter", "load", "amplifier"};
    const Field field = field_member(root, "device");
    const Field type_field = field_member(&field, "type");
    for (size_t i = 0; i < COUNT_OF(rivals); i++) {
        const Field rival = field_member(root, rivals[i]);
        if (rival.value && !(cJSON_IsObject(rival.value) && !rival.value->child))
            return FIELD_FAIL(&rival, "a device is driven straight from the pin; remove this, and "
                                      "set device.t_r for its time constant");
    }
    size_t type = 0;
    if ((!cJSON_IsObject(field.value) && !field_object(&field, types[0].keys)) ||
        !field_required(&type_field, "\"led\", \"fan\" or \"relaxation\"") ||
        !field_choice(&type_field, type_names, &type) || !field_object(&field, types[type].keys))
        return false;
    double relaxation = types[type].relaxation;
    scenario->device.kind = (DeviceKind)(DEVICE_LED + type);
    if (!field_quantity(MEMBER(&field, "t_r"), UNIT_SECOND, (Range){1e-9, 1e9}, &relaxation) ||
        !types[type].read(&field, scenario))
        return false;
    Circuit *circuit = &scenario->circuit;
    if (circuit->pins[0].r_high != circuit->pins[0].r_low)
        return FIELD_FAIL(
            &field, "a device is driven alike high and low; give the source one \"resistance\"");
    circuit->pins[0].r_high = circuit->pins[0].r_low = 0;
    circuit->stages[circuit->stage_count++] =
        (Stage){.r = 1024, .c = relaxation / 1024}; /* with no rounding */
    return true;
}

bool read_amplifier(const Field *root, Mapping *mapping)
{
    static const char *const keys[] = {"gain", "offset", "rails", NULL};
    const Field field = field_member(root, "amplifier");
    const Field gain = field_member(&field, "gain");
    const Field rails = field_member(&field, "rails");
    if (!field.value)
        return true;
    *mapping = (Mapping){1, .limits = MAPPING_UNLIMITED, {"amplified"}, {"V"}};
    if (!field_object(&field, keys) ||
        !field_quantity(&gain, UNIT_NONE, (Range){-1e9, 1e9}, &mapping->gain) ||
        !field_quantity(MEMBER(&field, "offset"), UNIT_VOLT, VOLTAGE_RANGE, &mapping->zero))
        return false;
    if (fabs(mapping->gain) < 1e-9)
        return FIELD_FAIL(&gain, "with no gain there is no output; give a number such as 2");
    if (!rails.value)
        return true;
    if (!cJSON_IsArray(rails.value) || cJSON_GetArraySize(rails.value) != 2)
        return FIELD_FAIL(&rails, "this must be two voltages, such as [\"-5V\", \"5V\"]");
    const Field low = field_first(&rails);
    const Field high = field_next(&low);
    return field_quantity(&low, UNIT_VOLT, VOLTAGE_RANGE, &mapping->limits.min) &&
           field_quantity(&high, UNIT_VOLT, VOLTAGE_RANGE, &mapping->limits.max) &&
           (range_width(mapping->limits) >= 1e-9 ||
            FIELD_FAIL(&rails, "give the lower rail first"));
}
