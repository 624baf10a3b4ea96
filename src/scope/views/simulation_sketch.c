/* What else a sketch has to show: its other pins, and the numbers that it prints. */
#include "base/number.h"
#include "base/numbers.h"
#include "scope/columns.h"
#include "scope/views/simulation_state.h"

/* The lanes that the current and the spectrum may still need. */
enum { SPARE_LANES = 2 };

void simulation_add_other_pins(Simulation *simulation, double until, Scene *scene)
{
    const Firmware *firmware = simulation->scenario->firmware;
    size_t count = 0;
    for (size_t pin = 0; pin < UNO_PIN_COUNT && count < OTHER_PIN_LIMIT &&
                         scene->lane_count + SPARE_LANES + 1 < SCENE_LANE_LIMIT;
         pin++) {
        Trace trace = firmware->latest[pin];
        if (pin == firmware->pins[0].number || trace.edges.count == 0)
            continue;
        trace.to = until;
        trace = trace_part(&trace, trace.from, greater(until, trace.from));
        Column *columns = simulation->other_pins[count++];
        columns_of_trace(&trace, &scene->frame, columns);
        scene->plots[scene->plot_count++] =
            (Plot){{""}, INK_THIRD, PLOT_LOGIC, scene->lane_count, columns, {0, 1}};
        scene->lanes[scene->lane_count++] =
            (Lane){.weight = 0.7,
                   .name = label_format("pin %s", uno_pin_name(pin).text),
                   .content = {0, 1},
                   .focus = RANGE_EMPTY,
                   .fixed = true};
    }
}

/* Digits in a name, as in "A0:512", are not a number. */
static size_t read_numbers(Slice line, double *values)
{
    size_t count = 0;
    while (!slice_is_empty(line) && count < PLOTTED_LIMIT) {
        Decimal decimal;
        Slice rest = line;
        if (!is_space(*line.at) && decimal_scan(&rest, '.', &decimal)) {
            values[count++] = decimal_value(decimal);
            line = rest;
        } else if (is_letter(*line.at++)) {
            while (!slice_is_empty(line) && (is_letter(*line.at) || is_digit(*line.at)))
                line.at++;
        }
    }
    return count;
}

static size_t start_of_line(const Serial *serial, size_t at)
{
    while (at > 0 && serial->bytes.items[at - 1] != '\n')
        at--;
    return at;
}

/* Each line's numbers hold until the next line's. Returns how many series there are. */
static size_t fill_plotted(Simulation *simulation, const Frame *frame, double until)
{
    const Serial *serial = &simulation->scenario->firmware->serial;
    const size_t first = start_of_line(
        serial, numbers_count_until(serial->times.items, serial->times.count, frame->from));
    double held[PLOTTED_LIMIT] = {NAN, NAN, NAN};
    size_t series = 0;
    size_t start = first > 0 ? start_of_line(serial, first - 1) : 0;
    for (size_t i = 0, at = start; i < frame->columns; i++) {
        const double end = frame->from + (double)(i + 1) * frame_column_time(frame);
        Range ranges[PLOTTED_LIMIT];
        for (size_t k = 0; k < PLOTTED_LIMIT; k++) {
            ranges[k] = RANGE_EMPTY;
            range_include(&ranges[k], end <= until ? held[k] : NAN);
        }
        for (; at < serial->bytes.count && serial->times.items[at] <= lesser(end, until); at++) {
            if (serial->bytes.items[at] != '\n')
                continue;
            const size_t count =
                read_numbers((Slice){serial->bytes.items + start, serial->bytes.items + at}, held);
            for (size_t k = 0; k < count; k++)
                range_include(&ranges[k], isfinite(held[k]) ? held[k] : NAN);
            series = count > series ? count : series;
            start = at + 1;
        }
        for (size_t k = 0; k < PLOTTED_LIMIT; k++)
            simulation->plotted[k][i].range = ranges[k];
    }
    return series;
}

void simulation_add_plotter(Simulation *simulation, double until, Scene *scene)
{
    static const Ink inks[PLOTTED_LIMIT] = {INK_FOURTH, INK_THIRD, INK_TEXT};
    const size_t series = fill_plotted(simulation, &scene->frame, until);
    Lane lane = {.weight = 2,
                 .note = label_format(series > 0 ? "printed" : "no numbers are printed"),
                 .ticked = true,
                 .content = RANGE_EMPTY,
                 .focus = RANGE_EMPTY};
    for (size_t k = 0; k < series; k++) {
        for (size_t i = 0; i < scene->frame.columns; i++)
            lane.content = range_union(lane.content, simulation->plotted[k][i].range);
        scene->plots[scene->plot_count++] =
            (Plot){{""}, inks[k], PLOT_THIN, scene->lane_count, .columns = simulation->plotted[k]};
    }
    scene->lanes[scene->lane_count++] = lane;
}
