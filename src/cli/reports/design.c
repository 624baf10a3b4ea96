#include "cli/reports/design.h"

#include "base/quantity.h"
#include "cli/terminal.h"
#include "scenario/save.h"
#include "json/json.h"

enum { NAME_WIDTH = 14, CELL_WIDTH = 13 };

static void print_name(const char *name)
{
    terminal_print_cell(label_format("  %s", name).text, NAME_WIDTH);
}

static Label volts(double value)
{
    return quantity_brief(value, UNIT_VOLT);
}

static void print_fraction(const DesignResult *result, const char *name, Fraction duty)
{
    const double made = resolution_volts(result->scale, duty);
    print_name(name);
    printf("%.0f bins, in steps of %s", duty.bins,
           quantity_label(resolution_step(result->scale, duty.bins), UNIT_VOLT, 3).text);
    if (result->tick > 0)
        printf("; a period of %s", quantity_brief(duty.bins * result->tick, UNIT_SECOND).text);
    putchar('\n');
    if (!result->has_volts)
        return;
    print_name("");
    printf("%.0f/%.0f gives %s, ", duty.level, duty.bins, quantity_label(made, UNIT_VOLT, 5).text);
    if (fabs(made - result->volts) < 1e-12 * resolution_step(result->scale, 1))
        puts("exactly");
    else
        printf("%s too %s\n", quantity_label(fabs(made - result->volts), UNIT_VOLT, 2).text,
               made < result->volts ? "low" : "high");
}

static void print_resolution(const DesignResult *result)
{
    printf("Resolution for \u00b1 %s, where the duty makes %s to %s\n\n",
           volts(result->precision).text, volts(result->scale.at_zero).text,
           volts(result->scale.at_one).text);
    print_fraction(result, "Any voltage", result->nearest);
    if (result->has_volts)
        print_fraction(result, label_format("Just %s", volts(result->volts).text).text,
                       result->coarsest);
}

static double peak_current(const Circuit *circuit)
{
    return circuit_swing(circuit) / (circuit->pins[0].r_high + circuit->stages[0].r);
}

static Label ripple_label(const DesignTarget *target, const Design *design)
{
    if (target->ripple_unit == RIPPLE_OF_MEAN)
        return percent_label(design->ripple.volts / fabs(design->ripple.mean), 4);
    return quantity_label(design->ripple.volts, UNIT_VOLT, 4);
}

static Label limit_label(const DesignTarget *target)
{
    if (target->ripple_unit == RIPPLE_OF_MEAN)
        return label_format("%g %%", 100 * target->ripple);
    if (target->ripple_unit == RIPPLE_OF_FULL_SCALE)
        return label_format("one %g-bit step", -log2(target->ripple));
    return volts(target->ripple);
}

static Label duty_label(const DesignTarget *target)
{
    if (target->duty_rule == DUTY_FOR_VOLTAGE)
        return label_format("a mean of %s", volts(target->voltage).text);
    if (target->duty_rule == DUTY_GIVEN)
        return label_format("a duty of %.4g %%", 100 * target->duty);
    return label_format("the worst duty");
}

static void print_design(const DesignResult *result, const Design *design)
{
    const Circuit *circuit = &design->circuit;
    const Label kind =
        circuit_is_ladder(circuit)
            ? label_format("%zu stage%s", circuit->stage_count, plural(circuit->stage_count))
            : label_format("%zu poles", circuit->stage_count + 1);
    terminal_print_cell(label_format("%s %s", design == result->best ? ">" : " ", kind.text).text,
                        NAME_WIDTH);
    terminal_print_cell(result->cutoff > 0 ? quantity_label(design->cutoff, UNIT_HERTZ, 4).text
                                           : ripple_label(&result->target, design).text,
                        CELL_WIDTH);
    terminal_print_cell(quantity_label(design->settling, UNIT_SECOND, 4).text, CELL_WIDTH);
    for (size_t k = 0; k < circuit->stage_count; k++)
        printf("%s%s", k > 0 ? ", then " : "", stage_label(&circuit->stages[k]).text);
    putchar('\n');
}

static void print_designs(const DesignResult *result)
{
    print_name("");
    printf("%-*s%-*sParts, from the pin\n", CELL_WIDTH, result->cutoff > 0 ? "Cutoff" : "Ripple",
           CELL_WIDTH, "Settling");
    for (size_t i = 0; i < DESIGN_KINDS; i++)
        if (result->designs[i].found)
            print_design(result, &result->designs[i]);
}

static void print_for_cutoff(const DesignResult *result)
{
    printf("A filter of E%d parts for a cutoff of %s\n\n", result->target.series,
           quantity_brief(result->cutoff, UNIT_HERTZ).text);
    if (result->best)
        print_designs(result);
    else
        puts("Not met: no real parts will do.");
}

static void print_filters(const DesignResult *result)
{
    const DesignTarget *target = &result->target;
    printf("A filter of E%d parts for %s of ripple at %s and %s\n\n", target->series,
           limit_label(target).text, quantity_brief(1 / target->period, UNIT_HERTZ).text,
           duty_label(target).text);
    if (result->best) {
        print_designs(result);
        const Circuit *best = &result->best->circuit;
        printf("\n  That ripple is at a duty of %.4g %%, where the mean%s is %s.\n",
               100 * result->best->ripple.duty,
               mapping_exists(&target->amplifier) ? " after the amplifier" : "",
               quantity_label(result->best->ripple.mean, UNIT_VOLT, 4).text);
        printf("  Settling is to %s. The pin gives %s at most", result->band.text,
               quantity_label(peak_current(best), UNIT_AMPERE, 3).text);
        if (isfinite(best->load))
            printf(", and the load lowers the output by %s",
                   percent_label(1 - best->dc_gain, 2).text);
        puts(".");
    }
    const Design ideal = design_ideal_stage(target);
    const double tau = ideal.circuit.stages[0].c;
    if (ideal.found)
        printf("  One stage needs \u03c4 \u2265 %s, or %.6g periods.\n",
               quantity_label(tau, UNIT_SECOND, 6).text, tau / target->period);
    if (!result->met)
        printf("\nNot met: %s\n",
               result->best ? label_format("none settles within %s.",
                                           quantity_brief(result->settle, UNIT_SECOND).text)
                                  .text
                            : "no real parts will do.");
    for (size_t i = 0; i < result->advice.count; i++)
        printf("- %s\n", result->advice.items[i]);
}

void design_print(const DesignResult *result)
{
    if (result->precision > 0)
        print_resolution(result);
    if (result->precision > 0 && result->has_filter)
        putchar('\n');
    if (result->cutoff > 0)
        print_for_cutoff(result);
    else if (result->has_filter)
        print_filters(result);
}

static cJSON *fraction_json(const DesignResult *result, Fraction duty)
{
    cJSON *object = cJSON_CreateObject();
    json_add_number(object, "bins", duty.bins);
    json_add_number(object, "step", resolution_step(result->scale, duty.bins));
    json_add_number(object, "period", result->tick > 0 ? duty.bins * result->tick : NAN);
    json_add_number(object, "level", result->has_volts ? duty.level : NAN);
    json_add_number(object, "voltage",
                    result->has_volts ? resolution_volts(result->scale, duty) : NAN);
    return object;
}

static void add_design(cJSON *object, const Design *design)
{
    cJSON *filter = cJSON_AddArrayToObject(object, "filter");
    for (size_t k = 0; k < design->circuit.stage_count; k++)
        cJSON_AddItemToArray(filter, stage_json(&design->circuit.stages[k], false));
    if (design->cutoff > 0) {
        json_add_number(object, "cutoff", design->cutoff);
    } else {
        json_add_number(object, "ripple", design->ripple.volts);
        json_add_number(object, "duty", design->ripple.duty);
        json_add_number(object, "mean", design->ripple.mean);
    }
    json_add_number(object, "settling", design->settling);
    json_add_number(object, "current", peak_current(&design->circuit));
    json_add_number(object, "gain", design->circuit.dc_gain);
}

cJSON *design_json(const DesignResult *result)
{
    cJSON *root = cJSON_CreateObject();
    if (result->precision > 0)
        cJSON_AddItemToObject(root, "resolution", fraction_json(result, result->nearest));
    if (result->precision > 0 && result->has_volts)
        cJSON_AddItemToObject(root, "coarsest", fraction_json(result, result->coarsest));
    if (!result->has_filter)
        return root;
    cJSON_AddBoolToObject(root, "met", result->met);
    const Design ideal =
        result->cutoff > 0 ? (Design){.ripple.duty = NAN} : design_ideal_stage(&result->target);
    if (result->best) {
        add_design(root, result->best);
    } else {
        cJSON_AddNullToObject(root, "filter");
        cJSON_AddNullToObject(root, "ripple");
        cJSON_AddNullToObject(root, "settling");
        json_add_number(root, "duty", ideal.ripple.duty);
    }
    json_add_number(root, "least_tau", ideal.found ? ideal.circuit.stages[0].c : NAN);
    cJSON *candidates = cJSON_AddArrayToObject(root, "candidates");
    for (const Design *design = result->designs; design < result->designs + DESIGN_KINDS;
         design++) {
        if (design->found) {
            cJSON *candidate = json_append_object(candidates);
            add_design(candidate, design);
        }
    }
    json_append_texts(cJSON_AddArrayToObject(root, "advice"), &result->advice);
    return root;
}
