#include "analysis/advice.h"

#include "analysis/design.h"
#include "base/preferred.h"
#include "base/quantity.h"

/* Amounts are tried in E24's steps, which read as round numbers. */
enum { STEPS = 24 };

typedef enum { EASE_FREQUENCY, EASE_RIPPLE, EASE_DROOP } Ease;

static bool is_met(DesignTarget target, size_t stages, double settle, Ease ease, int rung)
{
    const double amount = preferred_value(STEPS, rung);
    if (ease == EASE_FREQUENCY)
        target.period = 1 / amount;
    else
        *(ease == EASE_RIPPLE ? &target.ripple : &target.droop) = amount;
    const Design design = design_filter(&target, stages);
    return design.found && design.settling <= settle;
}

/* About the least amount above `now` and below `most` that is enough; 0 if none is. */
static double least_enough(const DesignTarget *target, size_t stages, double settle, Ease ease,
                           double now, double most)
{
    int short_of = preferred_rung_above(STEPS, now) - 1;
    int enough = preferred_rung_above(STEPS, most) - 1;
    if (enough <= short_of || !is_met(*target, stages, settle, ease, enough))
        return 0;
    while (enough - short_of > 1) {
        const int middle = short_of + (enough - short_of) / 2;
        *(is_met(*target, stages, settle, ease, middle) ? &enough : &short_of) = middle;
    }
    return preferred_value(STEPS, enough);
}

/* As a share of the mean if the target's is, and otherwise in volts. */
static double ripple_that_is_enough(DesignTarget target, size_t stages, double settle)
{
    const double full_scale = range_width(ripple_full_scale(&target.pin, &target.amplifier));
    if (target.ripple_unit == RIPPLE_OF_FULL_SCALE) {
        target.ripple_unit = RIPPLE_IN_VOLTS;
        target.ripple *= full_scale;
    }
    const double most = target.ripple_unit == RIPPLE_OF_MEAN ? 1 : full_scale;
    return least_enough(&target, stages, settle, EASE_RIPPLE, target.ripple, most);
}

void advice_give(const DesignTarget *target, size_t stages, double settle, Warnings *advice)
{
    const Design ideal = design_ideal_stage(target);
    if (!ideal.found) {
        warnings_add(advice,
                     "The mean is 0 V at a duty of %.4g %%, and no ripple is a small share of "
                     "that. Give --ripple in volts, or another --duty or --voltage.",
                     100 * ideal.ripple.duty);
        return;
    }
    const Design design = design_filter(target, stages);
    if (design.found)
        warnings_add(
            advice, "Allow %s to settle.",
            quantity_brief(preferred_next(STEPS, design.settling, true), UNIT_SECOND).text);
    for (size_t other = 1; other <= DESIGN_STAGE_LIMIT; other++) {
        const Design trial = other != stages ? design_filter(target, other) : (Design){0};
        if (trial.found && trial.settling <= settle) {
            warnings_add(advice, "Use %zu stage%s.", other, other > 1 ? "s" : "");
            break;
        }
    }
    const double hertz = least_enough(target, stages, settle, EASE_FREQUENCY, 1 / target->period,
                                      1e4 / target->period);
    const double ripple = ripple_that_is_enough(*target, stages, settle);
    const double droop = isinf(target->pin.load)
                             ? 0
                             : least_enough(target, stages, settle, EASE_DROOP, target->droop, 0.9);
    if (hertz > 0)
        warnings_add(advice, "Raise the frequency to %s.", quantity_brief(hertz, UNIT_HERTZ).text);
    if (ripple > 0)
        warnings_add(advice, "Allow %s of ripple.",
                     target->ripple_unit == RIPPLE_OF_MEAN
                         ? label_format("%g %%", 100 * ripple).text
                         : quantity_brief(ripple, UNIT_VOLT).text);
    if (droop > 0)
        warnings_add(advice, "Let the load lower the output, with --droop %g%%.", 100 * droop);

    DesignTarget buffered = *target;
    buffered.pin.load = INFINITY;
    const Design trial =
        isfinite(target->pin.load) ? design_filter(&buffered, stages) : (Design){0};
    if (trial.found && trial.settling <= settle)
        warnings_add(advice, "Put an op-amp buffer between the filter and the load.");
    if (advice->count == 0)
        warnings_add(
            advice,
            "No one change is enough: ease the ripple, the frequency and the time together.");
}
