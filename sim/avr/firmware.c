#include "avr/firmware.h"
#include "circuit/extremes.h"

enum { SLICE_CYCLES = 16000, TIMING_EDGES = 1 << 16, LATEST_EDGES = 1 << 16 };

bool firmware_is_closed_loop(const Firmware *firmware)
{
    for (size_t pin = 0; pin < UNO_INPUT_COUNT; pin++)
        if (firmware->inputs.pins[pin].kind == WIRED_TO_NODE)
            return true;
    return firmware->has_circuit;
}

static void follow_circuit(Firmware *firmware, double time)
{
    Instant *live = &firmware->live;
    if (time > firmware->followed)
        system_relax(live->system, &live->state, &live->inputs, time - firmware->followed,
                     &live->state, 0, NULL);
    firmware->followed = greater(firmware->followed, time);
}

static void record_change(WiredPin *pin, double time, PinState state)
{
    if (pin->times.count > 0 &&
        pin->times.items[pin->times.count - 1] >= time) { /* the last one did not last */
        pin->times.count--;
        pin->states.count--;
    }
    if (state == (pin->states.count > 0 ? pin->states.items[pin->states.count - 1] : pin->before))
        return;
    ARRAY_APPEND(&pin->times, time);
    ARRAY_APPEND(&pin->states, (uint8_t)state);
}

static void record_latest(Trace *trace, double time, bool high)
{
    Numbers *edges = &trace->edges;
    if (edges->count == 2 * (size_t)LATEST_EDGES) {
        trace->from = edges->items[LATEST_EDGES - 1];
        memcpy(edges->items, edges->items + LATEST_EDGES, LATEST_EDGES * sizeof(double));
        edges->count = LATEST_EDGES;
    }
    if (!trace_record(trace, time, high))
        memory_exhausted();
}

static void forget_latest(Firmware *firmware)
{
    for (Trace *trace = firmware->latest; trace < firmware->latest + UNO_PIN_COUNT; trace++) {
        free(trace->edges.items);
        *trace = (Trace){0};
    }
}

static void on_edge(void *context, size_t number, uint64_t cycle, PinState state)
{
    Firmware *firmware = context;
    const double time = uno_seconds(cycle);
    if (firmware->records_all && time >= firmware->reached)
        record_latest(&firmware->latest[number], time, state == PIN_HIGH);
    state = firmware->floats_low && state != PIN_HIGH ? PIN_LOW : state;
    for (size_t k = 0; k < firmware->network->circuit.pin_count; k++) {
        if (firmware->pins[k].number != number)
            continue;
        record_change(&firmware->pins[k], time, state);
        if (k == 0 && firmware->trace.edges.count < TIMING_EDGES &&
            !trace_record(&firmware->trace, time, state == PIN_HIGH))
            memory_exhausted();
        if (firmware_is_closed_loop(firmware)) {
            follow_circuit(firmware, time);
            instant_set_pins(firmware->network, &firmware->live,
                             pin_states_with(firmware->live.pins, k, state));
        }
    }
}

static void on_serial(void *context, uint64_t cycle, char byte)
{
    Firmware *firmware = context;
    if (uno_seconds(cycle) >= firmware->reached)
        serial_add(&firmware->serial, uno_seconds(cycle), byte);
}

size_t firmware_node_at(const Firmware *firmware, const Circuit *circuit, size_t pin)
{
    const PinInput *input = &firmware->inputs.pins[pin];
    if (input->kind == WIRED_TO_NODE) {
        for (size_t node = 0; node < circuit->node_count; node++)
            if (slice_is(slice_of(circuit->node_names[node]), input->node))
                return node;
        return slice_is(slice_of(input->node), "out") ? circuit->output : NODE_LIMIT;
    }
    for (size_t k = 0; firmware->has_circuit && k < circuit->pin_count; k++)
        if (firmware->pins[k].number == pin)
            return circuit->pins[k].node;
    return NODE_LIMIT;
}

static double on_volts(void *context, size_t pin, uint64_t cycle)
{
    Firmware *firmware = context;
    const size_t node = firmware_node_at(firmware, &firmware->network->circuit, pin);
    if (node == NODE_LIMIT)
        return input_volts(&firmware->inputs.pins[pin], cycle);
    follow_circuit(firmware, uno_seconds(cycle));
    return instant_probe(&firmware->live, node);
}

static InputLevel on_level(void *context, size_t pin, uint64_t cycle)
{
    Firmware *firmware = context;
    const Instant *live = &firmware->live;
    const double threshold = firmware->network->circuit.pins[0].high / 2;
    const size_t node = firmware_node_at(firmware, &firmware->network->circuit, pin);
    if (node == NODE_LIMIT)
        return input_level(&firmware->inputs.pins[pin], cycle, threshold);

    Curve ahead;
    double crossing;
    follow_circuit(firmware, uno_seconds(cycle));
    system_relax(live->system, &live->state, &live->inputs, uno_seconds(SLICE_CYCLES), NULL, node,
                 &ahead);
    if (!curve_crossing(&ahead, threshold, false, &crossing))
        crossing = ahead.length;
    return (InputLevel){true, ahead.initial >= threshold, cycle + uno_cycle(crossing),
                        .follows_pins = true};
}

static uint64_t on_typed(void *context, size_t index, char *byte)
{
    const Serial *typed = &((const Firmware *)context)->inputs.typed;
    if (index >= typed->bytes.count)
        return NEVER;
    *byte = typed->bytes.items[index];
    return uno_cycle(typed->times.items[index]);
}

static void rewind_board(Firmware *firmware)
{
    const Circuit *circuit = &firmware->network->circuit;
    if (firmware->board)
        board_close(firmware->board);
    const Wiring wiring = {
        firmware,           on_edge, on_serial, on_level, on_volts, on_typed, circuit->pins[0].high,
        &firmware->warnings};
    firmware->board = board_open(firmware->image, wiring, firmware->every_instruction);

    PinStates states = 0;
    for (size_t k = 0; k < circuit->pin_count; k++) {
        WiredPin *pin = &firmware->pins[k];
        free(pin->times.items);
        free(pin->states.items);
        *pin = (WiredPin){.number = pin->number,
                          .before = firmware->floats_low ? PIN_LOW : PIN_FLOATING};
        states = pin_states_with(states, k, pin->before);
    }
    free(firmware->trace.edges.items);
    firmware->trace = (Trace){0};
    firmware->live = instant_at_voltage(firmware->network, states, firmware->start_volts);
    firmware->known = firmware->followed = 0;
}

void firmware_restart(Firmware *firmware, Network *network, double volts)
{
    firmware->network = network;
    firmware->start_volts = volts;
    firmware->reached = 0;
    firmware->crashed = false;
    forget_latest(firmware);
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
    for (size_t k = 0; k < PIN_LIMIT; k++) {
        free(firmware->pins[k].times.items);
        free(firmware->pins[k].states.items);
    }
    forget_latest(firmware);
    inputs_free(&firmware->inputs);
    free(firmware->image);
    free(firmware);
}

void firmware_rewire(Firmware *firmware, Network *network)
{
    follow_circuit(firmware, uno_seconds(board_cycle(firmware->board)));
    instant_rewire(&firmware->live, firmware->network, network);
    firmware->network = network;
}

static void forget_old_changes(WiredPin *pin)
{
    const size_t batch = FIRMWARE_EDGES_KEPT / 8; /* so that the rest are seldom moved */
    if (pin->times.count < FIRMWARE_EDGES_KEPT + batch)
        return;
    pin->before = (PinState)pin->states.items[batch - 1];
    pin->states.count = pin->times.count -= batch;
    memmove(pin->times.items, pin->times.items + batch, pin->times.count * sizeof(double));
    memmove(pin->states.items, pin->states.items + batch, pin->states.count);
    pin->dropped += batch;
}

void firmware_advance(Firmware *firmware)
{
    Board *board = firmware->board;
    for (size_t k = 0; k < PIN_LIMIT; k++)
        forget_old_changes(&firmware->pins[k]);
    const uint64_t until = (board_cycle(board) / SLICE_CYCLES + 1) * SLICE_CYCLES;
    const bool runs = board_run(board, until, &firmware->crash);
    const double now = uno_seconds(board_cycle(board));
    firmware->known = runs ? now : INFINITY;
    firmware->crashed |= !runs;
    if (now >= firmware->reached)
        firmware->history = *board_history(board);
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
    double earliest = 0;
    for (const WiredPin *pin = firmware->pins; pin < firmware->pins + PIN_LIMIT; pin++)
        earliest = pin->dropped > 0 ? greater(earliest, pin->times.items[0]) : earliest;
    return earliest;
}

/* A level that lasts is handed out as far as the board has run, a part at a time. */
static Edge next(Source *source)
{
    Firmware *firmware = source->running.firmware;
    const WiredPin *pin = &firmware->pins[source->running.pin];
    const uint64_t index = source->running.index;
    Edge edge = {source->running.time, .opens_period = source->running.rose};
    if (index < pin->dropped)
        rewind_board(firmware);
    while (index >= pin->dropped + pin->times.count && firmware->known <= edge.time)
        firmware_advance(firmware);

    const size_t kept = (size_t)(index - pin->dropped);
    const bool changes = kept < pin->times.count;
    const PinState state = kept > 0 && pin->states.count > 0
                               ? (PinState)pin->states.items[fewer(kept, pin->states.count) - 1]
                               : pin->before;
    edge.high = state == PIN_HIGH;
    edge.floats = state == PIN_FLOATING || state == PIN_PULLED_UP;
    edge.pulls_up = state == PIN_PULLED_UP;
    edge.end = changes ? pin->times.items[kept] : firmware->known;
    edge.hold = round((edge.end - edge.time) * UNO_CLOCK) / UNO_CLOCK;
    edge.closes_period = source->running.rose = changes && pin->states.items[kept] == PIN_HIGH;
    source->running.index += changes;
    source->running.time = edge.end;
    return edge;
}

static PeriodTiming first_period(const Source *source, double *phase)
{
    *phase = source->running.firmware->first_phase;
    return source->running.firmware->first_period;
}

Source firmware_source(Firmware *firmware, size_t pin)
{
    static const SourceKind kind = {.next = next, .first_period = first_period};
    return (Source){.kind = &kind, .running = {.firmware = firmware, .pin = pin}};
}
