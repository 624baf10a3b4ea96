/* A scenario: the checked description of a source, a circuit and a run. */
#pragma once

#include "avr/firmware.h"
#include "circuit/device.h"
#include "circuit/mapping.h"
#include "formats/reader.h"

enum { SCENARIO_VERSION = 1 };

/* What a scenario may ask for. These are far outside real parts, and keep the arithmetic finite. */
#define TIME_RANGE ((Range){1e-15, 1e12})
#define FREQUENCY_RANGE ((Range){1e-12, 1e15})
#define VOLTAGE_RANGE ((Range){-1e6, 1e6})
#define RESISTANCE_RANGE ((Range){1e-6, 1e14})
#define CAPACITANCE_RANGE ((Range){1e-15, 1e6})
#define INDUCTANCE_RANGE ((Range){1e-15, 1e6})

/* Dither, or pins of unlike frequencies, are measured over this many periods: the pattern of 12
 * bits. */
#define PATTERN_PERIODS 4096

typedef enum { SOURCE_PWM, SOURCE_TRACE, SOURCE_FIRMWARE } SourceType;

typedef enum { VIEW_MODE_AUTO, VIEW_MODE_LIVE, VIEW_MODE_WHOLE } ViewMode;
typedef enum { VIEW_LAYOUT_AUTO, VIEW_LAYOUT_OVERLAID, VIEW_LAYOUT_STACKED } ViewLayout;

/* What the scope shows besides the two traces. */
typedef struct {
    bool ripple;  /* that alone, as with AC coupling */
    bool stages;  /* the voltage on each capacitor */
    bool current; /* in the first resistor */
    bool theory;  /* the steady state and its formula */
    bool spectrum;
    bool response; /* the Bode plot, in place of the traces */
    bool persistence;
    bool panel; /* the schematic and the sliders */
} ViewExtras;

/* The scope's settings. Whatever is zero is chosen from the signal. */
typedef struct {
    ViewMode mode;
    ViewLayout layout;
    double timebase;         /* seconds a division */
    double volts;            /* volts a division, for the output */
    double speed;            /* simulated seconds a second */
    bool on_output, falling; /* the trigger's edge */
    ViewExtras extras;
    bool panel_given;
} ViewSettings;

/* How near counts as settled. */
typedef struct {
    double size;
    bool in_volts; /* or else a share */
    bool given;
} Band;

/* It points into itself, so it lives on the heap and is not copied. */
typedef struct Scenario Scenario;
struct Scenario {
    char *title; /* never NULL */
    char *caption;
    char *lab; /* the part of the course that it belongs to; or NULL */

    SourceType type;
    Pwm pwm;
    Script script;
    bool loop;
    char *source_path; /* of a trace or firmware */
    Capture capture;
    const Channel *channel;
    Trace trace;
    Firmware
        *firmware; /* or NULL; it runs on whenever an engine asks, however const the scenario */
    PeriodTiming intended; /* what the firmware is meant to make; zeros if that is not stated */

    Scenario *others[PIN_LIMIT]; /* the source of each further pin, read as a scenario with nothing
                                    else */
    size_t other_count;

    Circuit circuit;
    Network *network; /* of that circuit */
    Device device;
    Mapping mapping; /* the device's or the amplifier's */
    Band band;
    Start start;
    double duration;
    bool duration_given;
    ViewSettings view;
    Warnings warnings;
};

/* Where a document came from. */
typedef struct {
    const char *path; /* for messages, and to find a trace by; NULL if made from options alone */
    Capture *capture; /* a trace that is read already, to be taken over; or NULL */
    const Progress *progress;
    const ReadOptions *reading; /* for a trace, over what the document says; or NULL */
    const Image *image;         /* firmware that is read already; or NULL */
    bool is_interactive; /* firmware's pin can be chosen afterwards, so any will do to begin with */
} Origin;

void scenario_free(Scenario *scenario);

/* Whether each pin keeps to one duty for ever, if only on average. */
bool scenario_is_constant(const Scenario *scenario);

/* Whether every period is also like the last. */
bool scenario_is_fixed_pwm(const Scenario *scenario);

Range part_range(PartKind kind);

/* Whether it is the course's own circuit, whose steady state is the shark fin's formula. */
static inline bool scenario_has_formula(const Scenario *scenario)
{
    return scenario_is_fixed_pwm(scenario) && circuit_is_one_stage(&scenario->circuit) &&
           !scenario->device.kind && !scenario->pwm.centred && !scenario->pwm.inverted;
}

/* One for each pin, at time 0, with the first pin's PWM changed to `pwm`. */
void scenario_sources(const Scenario *scenario, const Pwm *pwm, Source *sources);

/* An engine at time 0. It points into the scenario. */
Engine scenario_engine(const Scenario *scenario);

/* The time that the output's mean takes to come within the band, after a step from where it starts
 * to the mean of fixed PWM; or for other sources, across the pin's whole swing. */
double scenario_settling(const Scenario *scenario);

/* "1 %", "10 mV" */
Label scenario_band_label(const Scenario *scenario);

/* The PWM period, or the typical one of a trace or firmware; the trace's length if it has none. */
double scenario_period(const Scenario *scenario);

/* Of fixed PWM, or of firmware that keeps to one; otherwise NaN. */
double scenario_duty(const Scenario *scenario);

/* The time in which the pattern of a script or a trace comes round, if it loops. */
double scenario_cycle(const Scenario *scenario);

/* The length of one playing of the script or trace; 0 for fixed PWM. For firmware, the run's. */
double scenario_source_length(const Scenario *scenario);
