
#include "base/quantity.h"
#include "scope/views/chart.h"

/* In decibels, from the strongest line down. */
enum { DEPTH = 80 };

static double decibels(double amplitude)
{
    return 20 * log10(greater(amplitude, 1e-30));
}

/* A sampled line spreads over several bins, and is drawn at its peak alone. */
static double height_of(const Spectrum *spectrum, Sampled which, size_t index)
{
    const double *bin = &spectrum->bins[which].items[index];
    if (spectrum->exact)
        return *bin;
    if (index + 1 == spectrum->bins[which].count || bin[0] < bin[-1] || bin[0] < bin[1])
        return 0;
    const Harmonic line = spectrum_line_at(spectrum, which, (double)index * spectrum->bin_width);
    const double scalloping = 1.11; /* the most by which the taper lowers a peak between bins */
    return lesser(line.amplitudes[which], scalloping * bin[0]);
}

/* Somewhat below the fundamental, and below any strong line that can be seen. */
static double lowest_shown(const Spectrum *spectrum, double bottom)
{
    if (spectrum->count == 0)
        return spectrum->exact ? spectrum->bin_width / 3 : 2 * spectrum->bin_width;
    double lowest = spectrum->harmonics[0].frequency;
    for (size_t i = 0; i < spectrum->strongest_count; i++)
        if (decibels(spectrum->strongest[i].amplitudes[SAMPLED_OUTPUT]) > bottom)
            lowest = lesser(lowest, spectrum->strongest[i].frequency);
    return lowest / 3;
}

static void fill_stems(const Spectrum *spectrum, Sampled which, const Frame *frame, double bottom,
                       Column *columns)
{
    for (size_t i = 0; i < frame->columns; i++)
        columns[i] = COLUMN_BLANK;
    for (size_t k = 1; k < spectrum->bins[which].count; k++) {
        const double top = decibels(height_of(spectrum, which, k));
        const double place =
            (log10((double)k * spectrum->bin_width) - frame->from) / frame_column_time(frame);
        if (top > bottom && place >= 0 && place < (double)frame->columns) {
            Range *stem = &columns[(size_t)place].range;
            *stem = range_union(*stem, (Range){bottom - DEPTH, top});
        }
    }
}

static void fill_response(const Network *network, const Mapping *mapping, const Frame *frame,
                          Column *columns)
{
    for (size_t i = 0; i < frame->columns; i++) {
        const double left = frame->from + (double)i * frame_column_time(frame);
        const double right = left + frame_column_time(frame);
        columns[i].range = RANGE_EMPTY;
        range_include(&columns[i].range,
                      decibels(spectrum_response(network, mapping, pow(10, right))));
        range_include(&columns[i].range,
                      decibels(spectrum_response(network, mapping, pow(10, left))));
    }
}

/* In decibels. */
static double highest_line(const Spectrum *spectrum, const Network *network, const Mapping *mapping)
{
    if (network) {
        const Circuit *circuit = &network->circuit;
        const double gain = isfinite(circuit->dc_gain) ? spectrum_response(network, mapping, 0) : 1;
        return greater(decibels(circuit_swing(circuit) * 2 / PI * greater(gain, 1)),
                       decibels(gain));
    }
    double highest = 0;
    for (Sampled which = 0; which < SAMPLED_COUNT; which++)
        for (size_t k = 1; k < spectrum->bins[which].count; k++)
            highest = greater(highest, spectrum->bins[which].items[k]);
    return decibels(highest);
}

void chart_add_spectrum(const Spectrum *spectrum, const Network *network, const Mapping *mapping,
                        SpectrumColumns *columns, Scene *scene)
{
    const double top = highest_line(spectrum, network, mapping);
    const double bottom = top - DEPTH;
    const Range decades = {log10(lowest_shown(spectrum, bottom)),
                           log10(1.1 * spectrum_highest(spectrum))};
    const Axis axis = {decades, true, {"Hz"}, {""}};
    const Frame frame = axis_frame(&axis, scene->frame.columns);
    if (columns->count != frame.columns) {
        fill_stems(spectrum, SAMPLED_PIN, &frame, bottom, columns->pin);
        fill_stems(spectrum, SAMPLED_OUTPUT, &frame, bottom, columns->out);
        if (network)
            fill_response(network, mapping, &frame, columns->response);
        columns->count = frame.columns;
    }

    const size_t lane = scene->lane_count++;
    scene->lanes[lane] = (Lane){.weight = 2,
                                .unit = {"dB"},
                                .ticked = true,
                                .axis = axis,
                                .content = {bottom + 6, top},
                                .focus = RANGE_EMPTY,
                                .fixed = true};
    Plot pin_plot = {{""}, INK_PIN, PLOT_THIN, lane, .columns = columns->pin};
    Plot output_plot = {{""}, INK_OUT, PLOT_BOLD, lane, .columns = columns->out};
    if (scene->plot_count == 0) { /* otherwise the legend has both already */
        pin_plot.name = (Label){"PWM pin"};
        output_plot.name = mapping_exists(mapping) ? mapping->name : (Label){"filtered"};
    }
    scene->plots[scene->plot_count++] = pin_plot;
    scene->plots[scene->plot_count++] = output_plot;
    if (network)
        scene->plots[scene->plot_count++] =
            (Plot){{"response"}, INK_THIRD, PLOT_DASHED, lane, .columns = columns->response};
}

typedef struct {
    View view;
    const Scenario *scenario;
    const Spectrum *spectrum;
    SpectrumColumns columns;
} SpectrumChart;

static bool describe(View *view, UNUSED const Display *display, Scene *scene)
{
    SpectrumChart *chart = (SpectrumChart *)view;
    const Scenario *scenario = chart->scenario;
    const Spectrum *spectrum = chart->spectrum;
    const Harmonic *first = &spectrum->harmonics[0];
    scene->title = scenario->title;
    scene->caption =
        "Peak amplitudes, with 1 V at 0 dB. The filter lowers each line by its response there.";
    chart_add_spectrum(spectrum, scenario->network, &scenario->mapping, &chart->columns, scene);
    scene_add_readout(scene, "Fundamental", quantity_label(first->frequency, UNIT_HERTZ, 4),
                      INK_TEXT);
    scene_add_readout(scene, "At the pin",
                      quantity_label(first->amplitudes[SAMPLED_PIN], UNIT_VOLT, 3), INK_PIN);
    scene_add_readout(scene, "At the output",
                      quantity_label_symbol(first->amplitudes[SAMPLED_OUTPUT],
                                            mapping_unit(&scenario->mapping), 3),
                      INK_OUT);
    scene_add_readout(scene, "Its THD",
                      percent_label(spectrum_distortion(spectrum, SAMPLED_OUTPUT), 3), INK_OUT);
    return true;
}

static void chart_free(View *view)
{
    free(view);
}

View *chart_of_spectrum(const Scenario *scenario, const Spectrum *spectrum)
{
    static const ViewKind kind = {.describe = describe, .free = chart_free};
    SpectrumChart *chart = NEW(SpectrumChart);
    chart->view = view_of_record(&kind, (Range){0, 1});
    chart->scenario = scenario;
    chart->spectrum = spectrum;
    return &chart->view;
}
