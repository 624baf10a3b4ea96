/* The readers of a scenario's larger sections, each in a file of its own. */
#pragma once

#include "scenario/scenario.h"
#include "json/field.h"

bool read_sources(const Field *root, const Origin *origin, Scenario *scenario);
bool read_filter(const Field *root, const Origin *origin, Scenario *scenario);
bool read_parts(const Field *root, Scenario *scenario);
bool read_trace(const Field *source, const Origin *origin, Scenario *scenario);
bool read_firmware(const Field *source, const Origin *origin, Scenario *scenario);

bool read_view(const Field *root, ViewSettings *view);
bool read_device(const Field *root, Scenario *scenario);
bool read_amplifier(const Field *root, Mapping *mapping);

/* Once the circuit is known: runs the firmware far enough to know its pin and its period. */
bool start_firmware(const Field *root, const Origin *origin, Scenario *scenario);

/* prepare_start comes once the circuit is final, and works out the state of a loop's cycle. */
bool read_start(const Field *root, Scenario *scenario);
bool prepare_start(const Origin *origin, Scenario *scenario, Error *error);

/* Once the circuit is known: warns if an ideal pin hides a current that a real one cannot give. */
void warn_of_pin_current(const Field *root, Scenario *scenario);

/* Makes the scenario's network from its circuit. Fails if that has no solution, or is unstable. */
bool prepare_network(const Field *root, Scenario *scenario);

/* A trace or firmware that is given alone gets a capacitor to suit its period, once that is known.
 */
bool fit_default_filter(const Field *root, Scenario *scenario);

/* From "t1" and "t2", or from a "duty" and a period. */
bool read_fixed_timing(const Field *source, const Circuit *circuit, Pwm *pwm);

/* From a source's "period" or "frequency". */
bool read_period(const Field *source, Pwm *pwm);

bool read_board_inputs(const Field *source, double supply, BoardInputs *inputs);
bool check_board_inputs(const Field *source,
                        const Scenario *scenario); /* once the circuit is known */

/* What a script's levels are. Those of logic are "high" and "low", and become volts. */
typedef enum { LEVELS_OF_DUTY, LEVELS_OF_VOLTS, LEVELS_OF_LOGIC } LevelKind;

typedef struct {
    LevelKind kind;
    Range volts; /* the pin's low and high */
} LevelScale;

static inline LevelScale duty_scale(const Circuit *circuit)
{
    return (LevelScale){LEVELS_OF_DUTY, {circuit->pins[0].low, circuit->pins[0].high}};
}

bool read_scaled_level(const Field *field, const LevelScale *scale, double *level);
bool read_script(const Field *field, const LevelScale *scale, Script *script);
bool read_notes(const Field *field, const Field *tune, const LevelScale *scale, Step *step);
bool read_swing(const Field *field, const LevelScale *scale, Step *step); /* of a sine */
bool read_level(const Field *field, const Circuit *circuit, double *duty);

/* As they are written, before any is read; each note counts as one. */
size_t count_steps(const cJSON *script);

/* A difference of two levels, such as a sine's amplitude. */
bool read_level_span(const Field *field, const LevelScale *scale, double *level);
