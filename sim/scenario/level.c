/* Levels: 0.25, "25%", "5/32", or the mean voltage wanted, "3.27V". */
#include "base/number.h"
#include "scenario/sections.h"

#define EXAMPLES "0.25, \"25%%\", \"5/32\" or \"3.27V\""

static bool check_bare(const Field *field, double duty)
{
    const Label typed = number_label(duty);
    if (duty > 1 && duty <= 100)
        return FIELD_FAIL(field,
                          "a bare level runs from 0 to 1, so %s is too much; "
                          "did you mean \"%s%%\"?",
                          typed.text, typed.text);
    if (duty > 100 && duty <= 255)
        return FIELD_FAIL(field,
                          "a bare level runs from 0 to 1, so %s is too much; "
                          "did you mean \"%s/255\"?",
                          typed.text, typed.text);
    return (duty >= 0 && duty <= 1) ||
           FIELD_FAIL(field, "%s is not from 0 to 1; write a level as " EXAMPLES, typed.text);
}

static bool parse_voltage(const Field *field, Slice text, Range ends, double *duty)
{
    double volts;
    if (!quantity_parse(text, UNIT_VOLT, &volts, field->error)) {
        field_locate(field);
        return false;
    }
    *duty = (volts - ends.min) / range_width(ends);
    return (*duty >= 0 && *duty <= 1) ||
           FIELD_FAIL(field,
                      "the pin cannot make %s; ask for %s to %s, or change source.high and "
                      "source.low",
                      quantity_brief(volts, UNIT_VOLT).text,
                      quantity_brief(ends.min, UNIT_VOLT).text,
                      quantity_brief(ends.max, UNIT_VOLT).text);
}

static bool parse_plain(Slice text, double *value)
{
    return number_parse(text, '.', value) || number_parse(text, ',', value);
}

static bool parse_percent(Slice text, double *value)
{
    Decimal decimal;
    const char mark = slice_find(text, ",") ? ',' : '.';
    if (!decimal_scan(&text, mark, &decimal) || !slice_equals(slice_trim(text), "%"))
        return false;
    decimal.exponent -= 2;
    *value = decimal_value(decimal);
    return true;
}

static bool parse_fraction(Slice text, double *value)
{
    double above;
    double below;
    if (!parse_plain(slice_cut(&text, '/'), &above) || !parse_plain(text, &below) || below <= 0)
        return false;
    *value = above / below;
    return true;
}

/* `ends` are the voltages that stand for duties of 0 and 1. */
static bool read_duty(const Field *field, Range ends, double *duty)
{
    if (!field->value)
        return true;
    if (cJSON_IsNumber(field->value))
        return check_bare(field, *duty = field->value->valuedouble);
    if (!cJSON_IsString(field->value))
        return FIELD_FAIL(field, "this must be a level, such as " EXAMPLES);

    const Slice text = slice_trim(slice_of(field->value->valuestring));
    if (parse_plain(text, duty))
        return check_bare(field, *duty);
    if (slice_find(text, "V"))
        return parse_voltage(field, text, ends, duty);
    if (!parse_percent(text, duty) && !parse_fraction(text, duty))
        return FIELD_FAIL(field, "cannot read \"%.*s\" as a level; write it like " EXAMPLES,
                          SLICE_ARGS(text));
    return (*duty >= 0 && *duty <= 1) ||
           FIELD_FAIL(field, "\"%.*s\" is out of range; a level must be from 0 to 100%%",
                      SLICE_ARGS(text));
}

bool read_scaled_level(const Field *field, const LevelScale *scale, double *level)
{
    static const char *const words[] = {"low", "high", NULL};
    size_t word = 0;
    if (scale->kind == LEVELS_OF_DUTY)
        return read_duty(field, scale->volts, level);
    if (scale->kind == LEVELS_OF_VOLTS)
        return field_quantity(field, UNIT_VOLT, VOLTAGE_RANGE, level);
    if (!field_choice(field, words, &word))
        return false;
    *level = word ? scale->volts.max : scale->volts.min;
    return true;
}

bool read_level(const Field *field, const Circuit *circuit, double *duty)
{
    return read_duty(field, duty_scale(circuit).volts, duty);
}

bool read_level_span(const Field *field, const LevelScale *scale, double *level)
{
    if (scale->kind == LEVELS_OF_VOLTS)
        return field_quantity(field, UNIT_VOLT, (Range){0, VOLTAGE_RANGE.max}, level);
    return read_duty(field, (Range){0, range_width(scale->volts)}, level);
}
