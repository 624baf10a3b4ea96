/* Does an RC response have the values expected? If not, which mistake would give these? */
#include "base/quantity.h"
#include "circuit/steady.h"
#include "compare/judge.h"
#include "compare/thresholds.h"

static double ratio_of(ValuePair figure)
{
    return figure.measured / figure.predicted;
}

static bool is_near(double value, double target, double tolerance)
{
    return fabs(value / target - 1) <= tolerance;
}

static Label volts(double value)
{
    return quantity_label(value, UNIT_VOLT, 3);
}

static double series_resistance(const Circuit *circuit)
{
    double total = circuit->pins[0].r_high;
    for (size_t i = 0; i < circuit->stage_count; i++)
        total += circuit->stages[i].r;
    return total;
}

/* Each of these adds its finding and returns true if the numbers support it. `tau` and `swing` are
 * what was measured over what was predicted. */
typedef bool Diagnosis(Comparison *comparison, double tau, double swing);

static bool probe_setting(Comparison *comparison, UNUSED double tau, double swing)
{
    const bool larger = is_near(swing, PROBE_FACTOR, NEAR_PROBE_FACTOR);
    if (!larger && !is_near(swing, 1.0 / PROBE_FACTOR, NEAR_PROBE_FACTOR))
        return false;
    warnings_add(&comparison->findings,
                 "The voltages are %s of what they should be: the scope is probably set for a "
                 "\u00d7%d probe, with the probe's switch at \u00d7%d.",
                 larger ? "ten times" : "a tenth", larger ? 10 : 1, larger ? 1 : 10);
    return true;
}

static bool other_supply(Comparison *comparison, double tau, double swing)
{
    static const double supplies[] = {1.8, 2.5, 3.3, 5, 9, 12};
    const Circuit *circuit = &comparison->circuit;
    const Model *model = &comparison->fit.model;
    const double stated = circuit_swing(circuit);
    const bool is_pins = comparison->series.input
                             ? is_near(model->gain, nominal_gain(circuit), NEAR_SAME_FACTOR)
                             : fabs(tau - 1) < fabs(tau - swing) || model->gain_assumed;
    for (size_t i = 0; comparison->request.source_stated && is_pins && i < COUNT_OF(supplies);
         i++) {
        if (is_near(swing * stated, supplies[i], NEAR_SUPPLY) &&
            !is_near(stated, supplies[i], NEAR_SUPPLY)) {
            warnings_add(&comparison->findings,
                         "The pin swings by %s, as on a %g V board, where the scenario has "
                         "%s. Set source.high.",
                         volts(swing * stated).text, supplies[i],
                         quantity_brief(stated, UNIT_VOLT).text);
            return true;
        }
    }
    return false;
}

/* A scope's AC coupling is a high-pass at about 10 Hz, which bends any wave not far above that. */
static bool coupling(Comparison *comparison)
{
    if (!comparison->fit.ac_coupled || !(comparison->period.measured > AC_BENDS_PERIOD))
        return false;
    warnings_add(&comparison->findings,
                 "At %s a scope's AC coupling bends the wave, which shortens \u03c4 and lowers the "
                 "level. Capture it again with DC coupling.",
                 quantity_label(1 / comparison->period.measured, UNIT_HERTZ, 2).text);
    return true;
}

/* A load across the capacitor lowers the level and τ by one and the same factor. */
static bool loading(Comparison *comparison, double tau, double swing)
{
    const Circuit *circuit = &comparison->circuit;
    const double gain = comparison->series.input && comparison->fit.levels_known
                            ? comparison->fit.model.gain / nominal_gain(circuit)
                            : swing;
    if (!circuit_is_ladder(circuit) || !(gain < LOADED_GAIN) ||
        !is_near(tau, gain, NEAR_SAME_FACTOR) || fabs(tau - gain) > fabs(tau - 1))
        return false;
    const double load = series_resistance(circuit) * nominal_gain(circuit) * gain / (1 - gain);
    const char *culprit = "";
    if (is_near(load, SCOPE_INPUT_OHMS, NEAR_METER))
        culprit = ", as a scope's input has with a \u00d71 probe";
    if (is_near(load, PROBE_FACTOR * SCOPE_INPUT_OHMS, NEAR_METER))
        culprit = ", as a \u00d710 probe or a meter has";
    warnings_add(&comparison->findings,
                 "The level and \u03c4 are both about %.0f %% low, so something loads the "
                 "capacitor with about %s%s. Add it as \"load\", or use a smaller R.",
                 100 * (1 - gain), quantity_label(load, UNIT_OHM, 2).text, culprit);
    return true;
}

static bool time_unit(Comparison *comparison, double tau, UNUSED double swing)
{
    const bool is_milli = is_near(tau, 1e3, NEAR_TIME_UNIT);
    if (!comparison->request.channels.output->seconds_assumed ||
        !(is_milli || is_near(tau, 1e6, NEAR_TIME_UNIT)))
        return false;
    warnings_add(
        &comparison->findings,
        "The file's times have no unit, and are probably in %sseconds; give --time-unit %s.",
        is_milli ? "milli" : "micro", is_milli ? "ms" : "us");
    return true;
}

static bool decade(Comparison *comparison, double tau, UNUSED double swing)
{
    const Stage *stage = &comparison->circuit.stages[0];
    const double factor = pow(10, round(log10(tau)));
    if (factor == 1 || !is_near(tau, factor, NEAR_DECADE))
        return false;
    const Label either =
        label_format(": R may be %s, or C %s", quantity_brief(stage->r * factor, UNIT_OHM).text,
                     quantity_brief(stage->c * factor, UNIT_FARAD).text);
    warnings_add(&comparison->findings,
                 "\u03c4 is about %g times %s than predicted, so a part is probably off by "
                 "%s%s. Check the colour bands and the capacitor's code.",
                 greater(factor, 1 / factor), factor > 1 ? "longer" : "shorter",
                 greater(factor, 1 / factor) < 11 ? "a decade" : "decades",
                 circuit_is_one_stage(&comparison->circuit) ? either.text : "");
    return true;
}

static bool source_resistance(Comparison *comparison, double tau, UNUSED double swing)
{
    const double extra = (tau - 1) * series_resistance(&comparison->circuit);
    if (comparison->series.input || !circuit_is_one_stage(&comparison->circuit) ||
        extra < SOURCE_OHMS.min || extra > SOURCE_OHMS.max)
        return false;
    warnings_add(&comparison->findings,
                 "Another %s in series would explain \u03c4. A microcontroller's pin has "
                 "some tens of ohms, and a signal generator 50 \u03a9. Set source.resistance.",
                 quantity_label(extra, UNIT_OHM, 2).text);
    return true;
}

static bool probe_capacitance(Comparison *comparison, double tau, UNUSED double swing)
{
    const double extra = (tau - 1) * comparison->circuit.stages[0].c;
    if (!circuit_is_one_stage(&comparison->circuit) || extra < PROBE_FARADS.min ||
        extra > PROBE_FARADS.max)
        return false;
    warnings_add(&comparison->findings,
                 "Another %s across C would explain \u03c4, and a probe with its cable adds "
                 "about that much. Use a \u00d710 probe or a larger C.",
                 quantity_label(extra, UNIT_FARAD, 2).text);
    return true;
}

static bool diagnose(Comparison *comparison, Diagnosis *const *diagnoses, double tau, double swing)
{
    for (; *diagnoses; diagnoses++)
        if ((*diagnoses)(comparison, tau, swing))
            return true;
    return false;
}

static void imply_capacitor(Comparison *comparison)
{
    const Circuit fitted = comparison_fitted_circuit(comparison);
    const Stage *stage = &fitted.stages[0];
    if (!circuit_is_one_stage(&fitted))
        warnings_add(&comparison->findings,
                     "With the stated resistors, each capacitor%s is %.3f times its stated value.",
                     circuit_is_ladder(&fitted) ? "" : " and any inductor",
                     ratio_of(comparison->tau));
    else if (comparison->request.scenario || comparison->request.resistance > 0)
        warnings_add(
            &comparison->findings, "If R is %s, C is %s.", quantity_brief(stage->r, UNIT_OHM).text,
            quantity_with_error(stage->c, stage->c * comparison->fit.tau_error, UNIT_FARAD).text);
}

static void remark_on_method(Comparison *comparison)
{
    const Model *model = &comparison->fit.model;
    if (comparison->fit.ac_coupled)
        warnings_add(
            &comparison->findings,
            "The output sits about 0 V, so the scope was AC-coupled. Its mean is not compared.");
    if (model->feeds_through)
        warnings_add(
            &comparison->findings,
            "It steps by %s at each edge, as an electrolytic capacitor's series resistance makes "
            "it do. The fit allows for that.",
            quantity_label(model->through * range_width(model->drive.levels), UNIT_VOLT, 2).text);
    const Label assumed =
        comparison->series.input
            ? label_format("gain as %.3g", model->gain)
            : label_format("swing as %s",
                           volts(model->gain * range_width(model->drive.levels)).text);
    if (model->gain_assumed && comparison->tau_known)
        warnings_add(&comparison->findings,
                     "The wave bends too little to give \u03c4 closely, so it comes from the "
                     "slopes, taking the %s. An error in that is the same error in \u03c4.",
                     assumed.text);
    if (fabs(ratio_of(comparison->period) - 1) > OTHER_PERIOD ||
        fabs(comparison->duty.measured - comparison->duty.predicted) > OTHER_DUTY)
        warnings_add(&comparison->findings,
                     "The timing is not the scenario's, so the mean and ripple cannot match; "
                     "\u03c4 and the levels are judged all the same.");
}

static void judge_alone(Comparison *comparison)
{
    const double gain = comparison->fit.model.gain;
    if (!comparison->series.input || !comparison->fit.levels_known || !comparison->tau_known ||
        is_near(gain, 1, comparison->request.tolerance) || probe_setting(comparison, 1, gain))
        return;
    if (gain < 1)
        warnings_add(&comparison->findings,
                     "The output heads for only %.0f %% of the input. A load of about %.2g times "
                     "R would do that, and so would unlike probes.",
                     100 * gain, gain / (1 - gain));
    else
        warnings_add(&comparison->findings,
                     "The output heads for %.2f times the input, which takes an amplifier or "
                     "unlike probe settings.",
                     gain);
}

static bool levels_agree(Comparison *comparison)
{
    const Model *model = &comparison->fit.model;
    const double allowed = comparison->request.tolerance * comparison->swing.predicted;
    if (model->gain == 0 &&
        comparison->request.source_stated) { /* one rise or fall: only its end is known */
        const double end = comparison->low.predicted +
                           (model->drive.starts_high ? comparison->swing.predicted : 0);
        const double mean = circuit_mean(&comparison->circuit, comparison->duty.predicted);
        const double reached = fabs(model->offset - mean) < fabs(model->offset - end) ? mean : end;
        if (reached > comparison->low.predicted)
            comparison->swing.measured = comparison->swing.predicted * model->offset / reached;
        return !(fabs(model->offset - reached) > allowed);
    }
    return !(fabs(comparison->swing.measured - comparison->swing.predicted) > allowed) &&
           (comparison->fit.ac_coupled ||
            !(fabs(comparison->low.measured - comparison->low.predicted) > allowed));
}

/* The data bound 1/τ, even where they leave τ itself without a limit. */
static bool could_be_as_predicted(const Comparison *comparison)
{
    const double step = comparison->series.step;
    const double tau = model_tau(&comparison->fit.model);
    if (comparison->tau.predicted < step && tau < step)
        return true;
    return !(fabs(tau / comparison->tau.predicted - 1) >
             comparison->request.tolerance + ERROR_SIGMAS * comparison->fit.tau_error) &&
           (comparison->tau.predicted > tau / 10 ||
            comparison->tau.predicted > series_span(&comparison->series) / 2);
}

/* The output is as it should be, but the input is not. */
static void remark_on_input_probe(Comparison *comparison)
{
    const double gain = comparison->fit.model.gain / nominal_gain(&comparison->circuit);
    if (comparison->series.input && comparison->fit.levels_known &&
        (is_near(gain, 1.0 / PROBE_FACTOR, NEAR_PROBE_FACTOR) ||
         is_near(gain, PROBE_FACTOR, NEAR_PROBE_FACTOR)))
        warnings_add(&comparison->findings,
                     "The input reads %s what it should: check that channel's \u00d71/\u00d710 "
                     "probe setting.",
                     gain < 1 ? "ten times" : "a tenth of");
}

void judge_against_prediction(Comparison *comparison)
{
    static Diagnosis *const of_levels[] = {probe_setting, other_supply, NULL};
    static Diagnosis *const of_tau[] = {time_unit, decade, source_resistance, probe_capacitance,
                                        NULL};
    const double tolerance = comparison->request.tolerance;
    const double tau = model_tau(&comparison->fit.model) / comparison->tau.predicted;
    const bool levels = levels_agree(comparison);
    const double swing = isnan(ratio_of(comparison->swing)) ? 1 : ratio_of(comparison->swing);
    if (!comparison->tau_known) {
        comparison->verdict = could_be_as_predicted(comparison) ? VERDICT_AGREES : VERDICT_DIFFERS;
        return;
    }
    const bool explained = coupling(comparison) || loading(comparison, tau, swing);
    if (levels)
        remark_on_input_probe(comparison);
    if (!levels && !explained && !diagnose(comparison, of_levels, tau, swing) &&
        !isnan(comparison->low.measured))
        warnings_add(&comparison->findings,
                     "The output heads for %s and %s, where %s and %s are predicted. Check "
                     "source.low and source.high.",
                     volts(comparison->low.measured).text,
                     volts(comparison->low.measured + comparison->swing.measured).text,
                     volts(comparison->low.predicted).text,
                     volts(comparison->low.predicted + comparison->swing.predicted).text);
    if (!is_near(tau, 1, tolerance) && !explained && !diagnose(comparison, of_tau, tau, swing))
        warnings_add(&comparison->findings,
                     "\u03c4 is %.0f %% %s than predicted. Measure R and C: capacitors are "
                     "often 20 %% from their marking.",
                     100 * fabs(tau - 1), tau > 1 ? "longer" : "shorter");
    comparison->verdict = levels && is_near(tau, 1, tolerance) ? VERDICT_AGREES : VERDICT_DIFFERS;
}

void judge_values(Comparison *comparison)
{
    if (comparison->request.scenario)
        judge_against_prediction(comparison);
    else
        judge_alone(comparison);
    if (comparison->tau_known)
        imply_capacitor(comparison);
    remark_on_method(comparison);
}
