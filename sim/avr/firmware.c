#include "avr/firmware.h"

enum { SLICE_CYCLES = 16000 };

bool firmware_is_closed_loop(const Firmware *firmware)
{
    for (size_t i = 0; i < UNO_ANALOG_COUNT; i++)
        if (firmware->inputs[i].kind == ANALOG_OUTPUT)
            return true;
    return false;
}

static void follow_filter(Firmware *firmware, double time)
{
    Curve unused;
    const bool high = trace_high_before(&firmware->trace, firmware->trace.edges.count);
    if (time > firmware->followed && firmware_is_closed_loop(firmware))
        ladder_relax(&firmware->live.ladder, &firmware->live.modes, high, time - firmware->followed,
                     &unused);
    firmware->followed = greater(firmware->followed, time);
}

static void on_edge(void *context, size_t pin, uint64_t cycle, bool high)
{
    Firmware *firmware = context;
    if (pin != firmware->pin)
        return;
    follow_filter(firmware, uno_seconds(cycle));
    if (!trace_record(&firmware->trace, uno_seconds(cycle), high))
        memory_exhausted();
}

static void on_serial(void *context, uint64_t cycle, char byte)
{
    Firmware *firmware = context;
    if (uno_seconds(cycle) >= firmware->reached)
        serial_add(&firmware->serial, uno_seconds(cycle), byte);
}

static double on_analog(void *context, size_t channel, uint64_t cycle)
{
    Firmware *firmware = context;
    const AnalogInput *input = &firmware->inputs[channel];
    if (input->kind != ANALOG_OUTPUT)
        return input->kind == ANALOG_FIXED ? input->volts : NAN;
    follow_filter(firmware, uno_seconds(cycle));
    return engine_output(&firmware->live);
}

static void rewind_board(Firmware *firmware)
{
    if (firmware->board)
        board_close(firmware->board);
    const BoardIo io = {
        firmware,           on_edge, on_serial, on_analog, firmware->start.ladder.circuit.high,
        &firmware->warnings};
    firmware->board = board_open(firmware->image, io);
    free(firmware->trace.edges.items);
    firmware->trace = (Trace){0};
    firmware->dropped = 0;
    firmware->live = firmware->start;
    firmware->followed = 0;
}

void firmware_restart(Firmware *firmware, const Circuit *circuit, double volts)
{
    firmware->start = engine_make(circuit, source_pwm((Pwm){.period = 1}), (Start){.volts = volts});
    firmware->reached = 0;
    firmware->crashed = false;
    serial_free(&firmware->serial);
    names_free(&firmware->warnings);
    rewind_board(firmware);
}

void firmware_free(Firmware *firmware)
{
    if (!firmware)
        return;
    if (firmware->board)
        board_close(firmware->board);
    serial_free(&firmware->serial);
    names_free(&firmware->warnings);
    free(firmware->trace.edges.items);
    free(firmware->image);
    free(firmware);
}

void firmware_rewire(Firmware *firmware, const Circuit *circuit)
{
    follow_filter(firmware, uno_seconds(board_cycle(firmware->board)));
    engine_rewire(&firmware->live, circuit);
}

/* An even number, so that the first level stays true. */
static void forget_old_edges(Firmware *firmware)
{
    Numbers *edges = &firmware->trace.edges;
    if (edges->count < 2 * (size_t)FIRMWARE_EDGES_KEPT)
        return;
    edges->count -= FIRMWARE_EDGES_KEPT;
    memmove(edges->items, edges->items + FIRMWARE_EDGES_KEPT, edges->count * sizeof *edges->items);
    firmware->dropped += FIRMWARE_EDGES_KEPT;
}

void firmware_advance(Firmware *firmware)
{
    Board *board = firmware->board;
    forget_old_edges(firmware);
    const uint64_t until = (board_cycle(board) / SLICE_CYCLES + 1) * SLICE_CYCLES;
    const bool runs = board_run(board, until, &firmware->crash);
    const double now = uno_seconds(board_cycle(board));
    firmware->trace.to = runs ? now : INFINITY;
    firmware->crashed |= !runs;
    for (size_t pin = 0; pin < UNO_PIN_COUNT && now >= firmware->reached; pin++)
        firmware->pins[pin] = board_pin_history(board, pin);
    firmware->reached = greater(firmware->reached, now);
}

void firmware_measure_timing(Firmware *firmware)
{
    Trace seen = firmware->trace;
    seen.to = firmware->reached;
    const Source replay = source_replay(&seen, false);
    double t1;
    const double mean = trace_mean_period(&seen, &t1);
    const double typical = mean > 0 ? mean : trace_timing(&seen).period;
    firmware->duty = t1 / mean;
    firmware->first_period = replay.kind->first_period(&replay, &firmware->first_phase);
    firmware->period = isnan(typical) ? seen.to : typical;
    firmware->first_edge = seen.edges.count > 0 ? seen.edges.items[0] : 0;

    Range duties = RANGE_EMPTY;
    for (size_t i = 1; i < trace_period_count(&seen); i++) /* setting up can spoil the first */
        range_include(&duties, trace_period(&seen, i).t1 / timing_period(trace_period(&seen, i)));
    firmware->duty_moves = range_width(duties) > 0.04;
}

double firmware_earliest(const Firmware *firmware)
{
    return firmware->dropped > 0 ? firmware->trace.edges.items[0] : 0;
}

/* A level that lasts is handed out as far as the board has run, a part at a time. */
static Edge next(Source *source)
{
    Firmware *firmware = source->running.firmware;
    const Trace *trace = &firmware->trace;
    const uint64_t index = source->running.index;
    Edge edge = {source->running.time, .high = index % 2 == 1,
                 .opens_period = source->running.rose};
    if (index < firmware->dropped)
        rewind_board(firmware);
    while (index >= firmware->dropped + trace->edges.count && trace->to <= edge.time)
        firmware_advance(firmware);

    const bool flips = index < firmware->dropped + trace->edges.count;
    edge.end = flips ? trace->edges.items[index - firmware->dropped] : trace->to;
    edge.hold = round((edge.end - edge.time) * UNO_CLOCK) / UNO_CLOCK;
    edge.closes_period = source->running.rose = flips && !edge.high;
    source->running.index += flips;
    source->running.time = edge.end;
    return edge;
}

static PeriodTiming first_period(const Source *source, double *phase)
{
    *phase = source->running.firmware->first_phase;
    return source->running.firmware->first_period;
}

Source firmware_source(Firmware *firmware)
{
    static const SourceKind kind = {.next = next, .first_period = first_period};
    return (Source){.kind = &kind, .running = {.firmware = firmware}};
}
