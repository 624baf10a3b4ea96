/* A source hands out a pin's edges on demand, for ever, starting at time 0.
 *
 * It is a plain value that points only at things whose past does not change, so a copy is a
 * bookmark. */
#pragma once

#include "source/script.h"
#include "source/trace.h"

/* Beyond this many periods a time in seconds no longer tells one part of a period from another. */
#define SOURCE_PERIOD_LIMIT 1e14

typedef struct {
    double period;
    double duty;          /* used when there is no script */
    const Script *script; /* or NULL */
    bool loop;
    double bins;   /* 0 for no rounding */
    bool dithered; /* what rounding to bins leaves over is carried on to the next period */
    bool centred;  /* the pulse stands in the middle of its period */
    bool inverted; /* the pulse is low, and the rest high */
} Pwm;

typedef struct Source Source;
typedef struct Firmware Firmware; /* see avr/firmware.h */

typedef struct {
    Edge (*next)(Source *source);

    /* How many periods from here on are known to be alike, and their timing; 0 unless the next
     * edge opens one. `skip` then passes over some of them and returns the time reached. These
     * two are NULL for a source that cannot know. */
    double (*repeats)(Source *source, PeriodTiming *timing);
    double (*skip)(Source *source, double periods);

    /* The first whole period, and how far into such a period time 0 lies. */
    PeriodTiming (*first_period)(const Source *source, double *phase);

    /* Gives t1 for each of the whole periods, `most` at most, that fit within `time` from here, and
     * their common length; `skip` then passes over them. Returns how many: 0 unless the next edge
     * opens one, and each is high and then low. NULL for a source whose periods differ in length.
     */
    size_t (*widths)(Source *source, double time, size_t most, double *t1, double *period);
} SourceKind;

struct Source {
    const SourceKind *kind;
    union {
        struct {
            Pwm settings;   /* a change to `duty` takes effect with the next period */
            double origin;  /* when period 0 begins: time 0, unless the period has been changed */
            double index;   /* of the period that the next edge lies in */
            double width;   /* of that period's pulse, once it has opened */
            unsigned part;  /* of it that comes next: 0 before the pulse, 1 the pulse, 2 after it */
            double carried; /* bins, by the dither */
            ActiveStep active;
        } pwm;
        struct {
            const Trace *trace;
            bool loop;
            double lap;
            size_t index; /* of the trace's edge at which the next level ends */
        } replay;
        struct {
            Firmware *firmware;
            size_t pin;     /* among those of the circuit */
            uint64_t index; /* of the change at which the next level ends */
            double time;    /* at which that level begins */
            bool rose;      /* at that time */
        } running;
    };
};

Source source_pwm(Pwm pwm);
bool source_is_pwm(const Source *source);

/* The trace's own start becomes time 0. */
Source source_replay(const Trace *trace, bool loop);

/* A duty as the timer can make it: within 0 to 1, and a whole number of bins. */
double pwm_round_duty(const Pwm *pwm, double duty);

/* Changes one pin's settings as the first pin's change. It takes the new period if it shared the
 * old, and the new duty if it was that pin's inverse. */
void pwm_follow(Pwm *pwm, const Pwm *before, const Pwm *after);

/* Goes on from the phase that it has at `time`, and returns the edge that is then under way. */
Edge pwm_change_period(Source *source, double time, double period);

/* Where the period that is under way at `time` would have begun, had it been of the new length. */
double pwm_origin_after(double origin, double old_period, double time, double period);
