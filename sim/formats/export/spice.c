/* A SPICE netlist. Each pin is a source with its resistance. Where that changes, a second source
 * gives the pin's conductance of the moment, and the two drive a behavioural current. */
#include <float.h>

#include "base/preferred.h"
#include "circuit/response.h"
#include "formats/export/export.h"

/* ngspice places a PULSE's corners only to 1e-7 of its width, and misses a ramp that is shorter. */
#define SHORTEST_RAMP_OF_WIDTH 1e-6
#define NARROWEST_PULSE_OF_RUN 5e-8
/* In ohms. A conductance must be finite, so this stands for an ideal pin that is at times open. */
#define SWITCH_ON 1e-3
#define OP_AMP_GAIN 1e7

typedef struct {
    const Export *export;
    FILE *file;
    const Circuit *circuit;
    size_t pin;
    double ramp;     /* how long an edge takes */
    double shortest; /* the least time between edges */
    double edges;    /* of all the pins so far */
    bool floats;
} Netlist;

/* SPICE cannot jump, and turns a rise time of zero into its whole time step. So each edge is a
 * short ramp centred on its time, which leaves the area under the pulse as it was. */
static double ramp_time(const Netlist *netlist, double shortest)
{
    const double quickest =
        1 / (2 * PI * greater(response_corners(netlist->export->engine->network).max, 0));
    return lesser(1e-9, preferred_down_125(lesser(shortest, quickest) / 1000));
}

/* Steps the pin's source to its next change of state. Returns false at the export's end. */
static bool next_change(const Netlist *netlist, Source *source, Edge *edge)
{
    const PinState before = edge_state(edge);
    PeriodTiming timing = {0};
    while (edge->end < netlist->export->to * (1 - 4 * DBL_EPSILON)) {
        const double alike = source->kind->repeats ? source->kind->repeats(source, &timing) : 0;
        if (alike > 1 && (edge->high ? timing.t2 : timing.t1) == 0) /* it stays as it is */
            source->kind->skip(source,
                               lesser(alike, ceil(netlist->export->to / timing_period(timing))));
        *edge = source->kind->next(source);
        if (edge->hold > 0 && edge_state(edge) != before && edge->time < netlist->export->to)
            return true;
    }
    return false;
}

static Edge first_edge(const Netlist *netlist, Source *source)
{
    *source = netlist->export->engine->tracks[netlist->pin].source;
    Edge edge = source->kind->next(source);
    while (edge.hold == 0)
        edge = source->kind->next(source);
    return edge;
}

static bool measure_edges(Netlist *netlist, Error *error)
{
    Source source;
    Edge edge = first_edge(netlist, &source);
    netlist->shortest = INFINITY;
    netlist->floats = edge.floats;
    double last = 0;
    while (next_change(netlist, &source, &edge)) {
        netlist->shortest = lesser(netlist->shortest, edge.time - last);
        last = edge.time;
        netlist->floats |= edge.floats;
        if (++netlist->edges > EXPORT_SPICE_EDGE_LIMIT)
            return FAIL(error,
                        "the run has over %.0f edges, the limit for this kind of file; give a "
                        "shorter --duration",
                        EXPORT_SPICE_EDGE_LIMIT);
        if (!progress_report(netlist->export->progress, "simulating",
                             edge.time / netlist->export->to, error))
            return false;
    }
    netlist->ramp = ramp_time(netlist, netlist->shortest);
    return true;
}

/* `levels` has a value for each PinState. */
static void write_list(const Netlist *netlist, const double *levels)
{
    Source source;
    Edge edge = first_edge(netlist, &source);
    fprintf(netlist->file, "PWL(0 %.15g\n", levels[edge_state(&edge)]);
    for (PinState before = edge_state(&edge);
         !ferror(netlist->file) && next_change(netlist, &source, &edge); before = edge_state(&edge))
        fprintf(netlist->file, "+ %.15g %.15g %.15g %.15g\n", edge.time - netlist->ramp / 2,
                levels[before], edge.time + netlist->ramp / 2, levels[edge_state(&edge)]);
    fputs("+ )\n", netlist->file);
}

static PeriodTiming timing_of(const Netlist *netlist)
{
    const Source *source = &netlist->export->engine->tracks[netlist->pin].source;
    return source->kind->first_period(source, &(double){0});
}

static void write_pulse(const Netlist *netlist, const double *levels)
{
    const PeriodTiming timing = timing_of(netlist);
    const double period = timing_period(timing);
    if (timing.t1 == 0 || timing.t2 == 0) {
        fprintf(netlist->file, "DC %.15g\n", levels[timing.t1 > 0]);
        return;
    }
    /* The pulse that is described is the one that begins first after time 0, unless that is too
     * wide for its ramps. One that begins at time 0 is late by half a ramp. */
    double ramp = ramp_time(netlist, lesser(timing.t1, timing.t2));
    const double fall = fmod(timing.delay + timing.t1, period);
    const bool starts_high =
        timing.delay == 0 || timing.delay + timing.t1 > period * (1 + 4 * DBL_EPSILON);
    const bool high = !starts_high || (timing.delay == 0 && timing.t1 < timing.t2 &&
                                       ramp < SHORTEST_RAMP_OF_WIDTH * timing.t2);
    const double width = high ? timing.t1 : timing.t2;
    ramp = greater(ramp, SHORTEST_RAMP_OF_WIDTH * width);
    fprintf(netlist->file, "PULSE(%.15g %.15g %.15g %.15g %.15g %.15g %.15g)\n", levels[!high],
            levels[high], greater((high ? timing.delay : fall) - ramp / 2, 0), ramp, ramp,
            width - ramp, period);
}

/* ngspice loses a PULSE that is narrow beside the whole run, since 1e-7 of its width is then below
 * the rounding of the time. Such pulses are listed one by one, if they are few enough. */
static bool suits_pulse(const Netlist *netlist)
{
    const Export *export = netlist->export;
    if (!export->fixed_pwm)
        return false;
    const PeriodTiming timing = timing_of(netlist);
    const double width = lesser(timing.t1, timing.t2);
    return width == 0 || width > NARROWEST_PULSE_OF_RUN * export->to ||
           2 * export->to / timing_period(timing) > EXPORT_SPICE_EDGE_LIMIT / 2;
}

static bool write_pin(Netlist *netlist, Error *error)
{
    const Pin *pin = &netlist->circuit->pins[netlist->pin];
    const char *node = netlist->circuit->node_names[pin->node];
    const bool is_pulse = suits_pulse(netlist);
    void (*write)(const Netlist *, const double *) = is_pulse ? write_pulse : write_list;
    if (is_pulse)
        netlist->edges += 2 * netlist->export->to / timing_period(timing_of(netlist));
    else if (!measure_edges(netlist, error))
        return false;

    if (pin->r_high == pin->r_low && !netlist->floats) {
        fprintf(netlist->file, "V_%s %s%s 0 ", node, node, pin->r_high > 0 ? ".drive" : "");
        write(netlist, (const double[]){pin->low, pin->high, pin->low, pin->high});
        if (pin->r_high > 0)
            fprintf(netlist->file, "R_%s %s.drive %s %.15g\n", node, node, node, pin->r_high);
        return true;
    }

    /* As a Norton source, since a voltage and a conductance that ramp together make a spike. */
    const double siemens[] = {1 / greater(pin->r_low, SWITCH_ON),
                              1 / greater(pin->r_high, SWITCH_ON), 0, 1 / PULL_UP_OHMS};
    fprintf(netlist->file, "V_%s.siemens %s.siemens 0 ", node, node);
    write(netlist, siemens);
    fprintf(netlist->file, "I_%s 0 %s ", node, node);
    write(netlist, (const double[]){pin->low * siemens[PIN_LOW], pin->high * siemens[PIN_HIGH], 0,
                                    pin->high * siemens[PIN_PULLED_UP]});
    fprintf(netlist->file, "B_%s %s 0 I=v(%s) * (v(%s.siemens) + 1e-12)\n", node, node, node, node);
    return true;
}

static void write_parts(const Engine *engine, FILE *file)
{
    const Circuit *circuit = engine_circuit(engine);
    double stores[STORE_LIMIT];
    const double *store = stores;
    instant_stores(engine->network, &engine->now, stores);
    for (const Part *part = circuit->parts; part < circuit->parts + circuit->part_count; part++) {
        const char *plus = circuit->node_names[part->nodes[0]];
        const char *minus = circuit->node_names[part->nodes[1]];
        if (part->kind == OP_AMP)
            fprintf(file, "E%s %s 0 %s %s %g\n", part->name, circuit->node_names[part->nodes[2]],
                    plus, minus, OP_AMP_GAIN);
        else if (part_is_store(part))
            fprintf(file, "%s %s %s %.15g IC=%.15g\n", part->name, plus, minus, part->value,
                    *store++);
        else
            fprintf(file, "%s %s %s %.15g\n", part->name, plus, minus, part->value);
    }
}

static void write_mapping(const Mapping *mapping, const char *output, FILE *file)
{
    if (mapping_exists(mapping))
        fprintf(file,
                "Bmapped mapped 0 V=max(%.15g, min(%.15g, %.15g + (%.15g) * (v(%s) - (%.15g))))\n",
                greater(mapping->limits.min, -1e30), lesser(mapping->limits.max, 1e30),
                mapping->base, mapping->gain, output, mapping->zero);
}

/* Fifty steps to an edge, and two hundred to a cycle of any ringing, up to ten million in all. */
static void write_analysis(const Netlist *netlist, const char *output)
{
    static const char *const measures[][2] = {
        {"mean", "AVG"}, {"rms", "RMS"}, {"min", "MIN"}, {"max", "MAX"}, {"ripple", "PP"},
    };
    const Export *export = netlist->export;
    const ModeList *modes = &export->engine->network->average->modes;
    double steps = greater(50 * netlist->edges, 5000);
    for (size_t i = 0; i < modes->count; i++)
        steps =
            greater(steps, lesser(200 * export->to * cimag(modes->items[i].rate) / (2 * PI), 1e7));
    const double step = preferred_down_125(export->to / steps);
    fprintf(netlist->file, ".options reltol=1e-6\n.tran %.15g %.15g 0 %.15g UIC\n", step,
            export->to, step);
    for (size_t i = 0; i < COUNT_OF(measures); i++)
        fprintf(netlist->file, ".meas tran out_%s %s v(%s) FROM=%.15g TO=%.15g\n", measures[i][0],
                measures[i][1], output, export->window.min, export->window.max);
    fputs(".end\n", netlist->file);
}

bool export_spice(const Export *export, FILE *file, Error *error)
{
    /* ngspice reads a very long line as several. A Label is one short line, and behind these words
     * it can be taken for no command. */
    fprintf(file, "* sharkfin: %s\n* Run with: ngspice -b FILE\n",
            label_format("%s", export->title).text);
    Netlist netlist = {export, file, .circuit = engine_circuit(export->engine)};
    const char *output = netlist.circuit->node_names[netlist.circuit->output];
    for (; netlist.pin < netlist.circuit->pin_count; netlist.pin++)
        if (!write_pin(&netlist, error))
            return false;
    write_parts(export->engine, file);
    write_mapping(export->mapping, output, file);
    write_analysis(&netlist, output);
    return true;
}
