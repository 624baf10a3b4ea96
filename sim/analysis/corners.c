#include "analysis/corners.h"

#include "analysis/sweep.h"
#include "base/number.h"
#include "circuit/cycle.h"

#define FORM "write it like r=1%%,c=10%%"

/* Sets the share of each value that the item names, in the order of circuit_value. */
static bool parse_item(Slice item, Circuit *circuit, double *shares, Error *error)
{
    const Slice wanted = slice_find(item, "=") ? slice_trim(slice_cut(&item, '=')) : slice_of("");
    double percent;
    item = slice_trim(item);
    if (!slice_ends(item, "%") || !number_parse((Slice){item.at, item.end - 1}, '.', &percent) ||
        percent < 0 || percent >= 100)
        return FAIL(error, "cannot read \"%.*s\" as a percentage under 100; " FORM,
                    SLICE_ARGS(item));

    bool found = false;
    PartKind kind;
    Label name;
    for (size_t i = 0; circuit_value(circuit, i, &kind, &name); i++) {
        if (slice_is_empty(wanted)
                ? kind != SUPPLY
                : slice_is(wanted, name.text) || slice_is(wanted, (char[]){(char)kind, '\0'})) {
            shares[i] = percent / 100;
            found = true;
        }
    }
    if (found)
        return true;
    error_set(error, "the circuit has no part \"%.*s\"; " FORM ", or name one of",
              SLICE_ARGS(wanted));
    for (size_t i = 0; circuit_value(circuit, i, &kind, &name); i++)
        error_append(error, "%s %s", i > 0 ? "," : "", name.text);
    return false;
}

static bool try_corner(const Scenario *scenario, const double *shares, size_t corner, Range times,
                       const Progress *progress, Corners *corners, Error *error)
{
    Scenario trial = *scenario; /* it shares all but the circuit */
    PartKind kind;
    Label name;
    double *value;
    for (size_t i = 0; (value = circuit_value(&trial.circuit, i, &kind, &name)); i++) {
        *value *= corner % 2 ? 1 + shares[i] : 1 - shares[i];
        corner /= shares[i] > 0 ? 2 : 1;
    }
    if (!(trial.network = network_make(&trial.circuit, error)))
        return FAIL_AT(error, "with parts that far off");
    trial.circuit = trial.network->circuit;

    Source sources[PIN_LIMIT];
    SweepPoint point;
    scenario_sources(&trial, &trial.pwm, sources);
    const bool fine = (trial.start.kind != START_CYCLE ||
                       cycle_start(trial.network, sources, progress, &trial.start, error)) &&
                      sweep_point(&trial, times, progress, &point, error);
    network_free(trial.network);
    if (fine) {
        range_include(&corners->mean, point.mean);
        range_include(&corners->ripple, point.ripple);
        range_include(&corners->settling, point.settling);
    }
    return fine;
}

bool corners_find(const Scenario *scenario, const char *tolerances, Range times,
                  const Progress *progress, Corners *corners, Error *error)
{
    Circuit circuit = scenario->circuit;
    double shares[PART_LIMIT] = {0};
    size_t varied = 0;
    if (scenario->firmware || scenario->device.kind)
        return FAIL(error, "it is for a circuit that PWM or a trace drives; record a sketch's pin "
                           "with -o pin.vcd, and use that");
    for (Slice rest = slice_of(tolerances); !slice_is_empty(rest);)
        if (!parse_item(slice_cut(&rest, ','), &circuit, shares, error))
            return false;
    for (size_t i = 0; i < PART_LIMIT; i++)
        varied += shares[i] > 0;
    if (varied > CORNER_PART_LIMIT)
        return FAIL(error,
                    "it would vary %zu parts, and the limit is %d; name those that matter, as in "
                    "R1=1%%,C2=10%%",
                    varied, CORNER_PART_LIMIT);

    *corners = (Corners){(size_t)1 << varied, RANGE_EMPTY, RANGE_EMPTY, RANGE_EMPTY};
    for (size_t corner = 0; corner < corners->count; corner++)
        if (!progress_report(progress, "trying the corners",
                             (double)corner / (double)corners->count, error) ||
            !try_corner(scenario, shares, corner, times, progress, corners, error))
            return false;
    return true;
}
