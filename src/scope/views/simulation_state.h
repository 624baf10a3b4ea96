/* What the parts of a simulated view share. */
#pragma once

#include "analysis/sound.h"
#include "scope/views/chart.h"
#include "scope/views/raster.h"

/* Engine steps for one call of describe, for one stage: a few milliseconds' worth. */
enum { STEPS_A_FRAME = 80000 };

enum { OTHER_PIN_LIMIT = 3, PLOTTED_LIMIT = 3 };

/* The first are for the stages before the last. */
enum { RASTER_OUTPUT = STAGE_LIMIT - 1, RASTER_CURRENT, RASTER_COUNT };

typedef struct {
    View view;
    const Scenario *scenario;
    ARRAY(Network *) networks; /* all that the timeline may use, besides the scenario's own */
    Network *network;          /* these are as the user has turned them */
    Pwm pwm;
    double origin; /* the start of some period */

    Timeline timeline;
    double emulated; /* how far any firmware has been run for the timeline */
    Raster rasters[RASTER_COUNT];
    ViewLayout natural_layout;
    Column mapped[SCENE_COLUMN_LIMIT], theory[SCENE_COLUMN_LIMIT];

    /* Has the parts and the timing that the readouts, the theory and the spectrum are of. They are
     * the knobs', unless a paused picture shows a time before those were turned. */
    Engine shown;

    Meter meter; /* for the readouts */
    Measure measured;
    bool measured_a_period; /* as opposed to a longer stretch */
    Label serial;

    Spectrum spectrum;
    SpectrumColumns spectrum_columns;
    BodeColumns bode_columns;
    double spectrum_time;  /* on the real clock; 0 if it is out of date */
    double spectrum_until; /* the time in the run that it was taken for */
    bool spectrum_paused;
    Label spectrum_note;

    Column other_pins[OTHER_PIN_LIMIT][SCENE_COLUMN_LIMIT],
        plotted[PLOTTED_LIMIT][SCENE_COLUMN_LIMIT];
    Sound sound;
    bool sounding;
} Simulation;

static inline bool simulation_is_fixed(const Simulation *simulation)
{
    return scenario_is_fixed_pwm(simulation->scenario);
}

/* simulation.c */

/* At time 0, with the knobs as they are now. */
Engine simulation_engine(const Simulation *simulation, Start start);

/* Runs any firmware on towards `until`, for a bounded time. Returns how far the run can be shown.
 */
double simulation_reach(Simulation *simulation, double until, size_t *budget);

/* simulation_trigger.c */

/* The time in which a looping script or trace comes round; else 0. */
double simulation_cycle(const Simulation *simulation);
bool simulation_syncs_to_cycle(const Simulation *simulation, double span);
double simulation_trigger(View *view, Trigger trigger, Range when, double span);

/* The last whole period that ends within `when`; empty if none. */
Range simulation_last_period(Simulation *simulation, Range when);

/* simulation_scene.c */

bool simulation_describe(View *view, const Display *display, Scene *scene);

/* simulation_readouts.c */

bool simulation_measure(Simulation *simulation, const Frame *frame, double until, size_t *budget);
void simulation_add_readouts(const Simulation *simulation, Scene *scene);

/* simulation_extras.c */

void simulation_add_theory(Simulation *simulation, Scene *scene);
void simulation_add_spectrum(Simulation *simulation, const Display *display, double now,
                             Scene *scene);

/* The beam, and the schematic. */
void simulation_add_present(Simulation *simulation, const Display *display, double now,
                            Scene *scene);

/* simulation_sketch.c */

void simulation_add_other_pins(Simulation *simulation, double until, Scene *scene);
void simulation_add_plotter(Simulation *simulation, double until, Scene *scene);
