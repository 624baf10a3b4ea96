#include "base/preferred.h"
#include "formats/export/changes.h"

/* ngspice places a PULSE's corners only to 1e-7 of its width, and misses a ramp that is shorter. */
#define SHORTEST_RAMP_OF_WIDTH 1e-6
#define NARROWEST_PULSE_OF_RUN 5e-8

typedef struct {
    FILE *file;
    const Ladder *ladder;
    double ramp;     /* how long an edge takes */
    double shortest; /* the least time between edges */
    double last;
    double count;
} SpiceSource;

static bool note_spacing(void *context, Change change)
{
    SpiceSource *drive = context;
    if (drive->count++ > 0 && change.time > drive->last)
        drive->shortest = lesser(drive->shortest, change.time - drive->last);
    drive->last = change.time;
    return true;
}

/* SPICE cannot jump, and turns a rise time of zero into its whole time step. So each edge is a
 * short ramp centred on its time, which leaves the area under the pulse as it was. */
static double ramp_time(const Ladder *ladder, double shortest)
{
    const double quickest = 1 / ladder->rate[ladder->order - 1];
    return lesser(1e-9, preferred_down_125(lesser(shortest, quickest) / 1000));
}

static bool write_corner(void *context, Change change)
{
    SpiceSource *drive = context;
    const double volts = ladder_drive(drive->ladder, change.high);
    if (change.time == 0)
        fprintf(drive->file, "Vpin pin 0 PWL(0 %.15g\n", volts);
    else
        fprintf(drive->file, "+ %.15g %.15g %.15g %.15g\n", change.time - drive->ramp / 2,
                ladder_drive(drive->ladder, !change.high), change.time + drive->ramp / 2, volts);
    return !ferror(drive->file);
}

static bool write_list(const Export *export, SpiceSource *drive, Error *error)
{
    if (!export_walk(export, 0, EXPORT_SPICE_EDGE_LIMIT, note_spacing, drive, error))
        return false;
    drive->ramp = ramp_time(drive->ladder, drive->shortest);
    if (!export_walk(export, 0, EXPORT_SPICE_EDGE_LIMIT, write_corner, drive, error))
        return false;
    fputs("+ )\n", drive->file);
    return true;
}

static void write_pulse(const Export *export, SpiceSource *drive)
{
    const PeriodTiming timing = engine_timing(export->engine);
    if (timing.t1 == 0 || timing.t2 == 0) {
        drive->count = 1;
        fprintf(drive->file, "Vpin pin 0 DC %.15g\n", ladder_drive(drive->ladder, timing.t1 > 0));
        return;
    }
    /* Each period starts high, so the pulse that is described is the low one, unless that is too
     * wide for its ramps. A high one cannot begin before time 0, and is late by half a ramp. */
    double ramp = ramp_time(drive->ladder, lesser(timing.t1, timing.t2));
    const bool high = timing.t1 < timing.t2 && ramp < SHORTEST_RAMP_OF_WIDTH * timing.t2;
    const double width = high ? timing.t1 : timing.t2;
    ramp = greater(ramp, SHORTEST_RAMP_OF_WIDTH * width);
    drive->count = 2 * export->to / timing_period(timing);
    fprintf(drive->file, "Vpin pin 0 PULSE(%.15g %.15g %.15g %.15g %.15g %.15g %.15g)\n",
            ladder_drive(drive->ladder, !high), ladder_drive(drive->ladder, high),
            high ? 0 : timing.t1 - ramp / 2, ramp, ramp, width - ramp, timing_period(timing));
}

static void write_parts(const Engine *engine, FILE *file)
{
    const Circuit *circuit = &engine->ladder.circuit;
    Label from = label_format("pin");
    if (circuit->pin_resistance > 0) {
        fprintf(file, "Rpin pin n0 %.15g\n", circuit->pin_resistance);
        from = label_format("n0");
    }
    for (size_t i = 0; i < circuit->stage_count; i++) {
        const bool last = i + 1 == circuit->stage_count;
        const Label node = last ? label_format("out") : label_format("n%zu", i + 1);
        fprintf(file, "R%zu %s %s %.15g\n", i + 1, from.text, node.text, circuit->stages[i].r);
        fprintf(file, "C%zu %s 0 %.15g IC=%.15g\n", i + 1, node.text, circuit->stages[i].c,
                ladder_voltage(&engine->ladder, &engine->modes, i));
        from = node;
    }
    if (isfinite(circuit->load))
        fprintf(file, "Rload out 0 %.15g\n", circuit->load);
}

static void write_mapping(const Mapping *mapping, FILE *file)
{
    if (mapping_exists(mapping))
        fprintf(file,
                "Bmapped mapped 0 V=max(%.15g, min(%.15g, %.15g + (%.15g) * (v(out) - (%.15g))))\n",
                greater(mapping->limits.min, -1e30), lesser(mapping->limits.max, 1e30),
                mapping->base, mapping->gain, mapping->zero);
}

static void write_analysis(const Export *export, double edges, FILE *file)
{
    static const char *const measures[][2] = {
        {"mean", "AVG"}, {"rms", "RMS"}, {"min", "MIN"}, {"max", "MAX"}, {"ripple", "PP"},
    };
    const double step = preferred_down_125(export->to / greater(50 * edges, 5000));
    fprintf(file, ".options reltol=1e-6\n.tran %.15g %.15g 0 %.15g UIC\n", step, export->to, step);
    for (size_t i = 0; i < COUNT_OF(measures); i++)
        fprintf(file, ".meas tran out_%s %s v(out) FROM=%.15g TO=%.15g\n", measures[i][0],
                measures[i][1], export->window.min, export->window.max);
    fputs(".end\n", file);
}

/* ngspice loses a PULSE that is narrow beside the whole run, since 1e-7 of its width is then below
 * the rounding of the time. Such pulses are listed one by one, if they are few enough. */
static bool suits_pulse(const Export *export)
{
    if (!export->fixed_pwm)
        return false;
    const PeriodTiming timing = engine_timing(export->engine);
    const double width = lesser(timing.t1, timing.t2);
    return width == 0 || width > NARROWEST_PULSE_OF_RUN * export->to ||
           2 * export->to / timing_period(timing) > EXPORT_SPICE_EDGE_LIMIT / 2;
}

bool export_spice(const Export *export, FILE *file, Error *error)
{
    /* ngspice reads a very long line as several. A Label is one short line, and behind these words
     * it can be taken for no command. */
    fprintf(file, "* sharkfin: %s\n* Run with: ngspice -b FILE\n",
            label_format("%s", export->title).text);
    SpiceSource drive = {.file = file, .ladder = &export->engine->ladder, .shortest = INFINITY};
    if (suits_pulse(export))
        write_pulse(export, &drive);
    else if (!write_list(export, &drive, error))
        return false;
    write_parts(export->engine, file);
    write_mapping(export->mapping, file);
    write_analysis(export, drive.count, file);
    return true;
}
