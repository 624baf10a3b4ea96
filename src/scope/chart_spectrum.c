#include <stdlib.h>

#include "scope/chart.h"

/* In decibels, from the strongest line down. */
enum { DEPTH = 80 };

static double decibels(double amplitude)
{
    return 20 * log10(greater(amplitude, 1e-30));
}

/* The lines are the bins if there are any, since those show what lies between the harmonics too. */
static size_t line_count(const Spectrum *spectrum)
{
    return spectrum->bin_width > 0 ? spectrum->bins[0].count : spectrum->count;
}

static Harmonic line_of(const Spectrum *spectrum, size_t index)
{
    if (spectrum->bin_width == 0)
        return spectrum->harmonics[index];
    Harmonic line = {(double)index * spectrum->bin_width, {0}};
    for (size_t which = 0; which < SAMPLED_COUNT && index > 0 && index + 1 < line_count(spectrum);
         which++) {
        const double *bin = &spectrum->bins[which].items[index];
        if (bin[0] >= bin[-1] && bin[0] >= bin[1]) /* a peak between bins is up to a tenth higher */
            line.amplitudes[which] =
                lesser(spectrum_line_at(spectrum, line.frequency).amplitudes[which], 1.11 * bin[0]);
    }
    return line;
}

void chart_add_spectrum(const Spectrum *spectrum, const Ladder *ladder, const Mapping *mapping,
                        SpectrumColumns *columns, Scene *scene)
{
    const double highest = line_of(spectrum, line_count(spectrum) - 1).frequency;
    const double lowest =
        spectrum->count > 0 ? spectrum->harmonics[0].frequency / 3 : 2 * spectrum->bin_width;
    const Axis axis = {{log10(lowest), log10(1.1 * highest)}, true, {"Hz"}, {""}};
    const Frame frame = axis_frame(&axis, scene->frame.columns);
    const Circuit *pin = &ladder->circuit;
    const double gain = spectrum_response(ladder, mapping, 0);
    const double top =
        greater(decibels((pin->high - pin->low) * 2 / PI * greater(gain, 1)), decibels(gain));
    const double bottom = top - DEPTH;

    for (size_t i = 0; i < frame.columns; i++) {
        const double left = frame.from + (double)i * frame_column_time(&frame);
        const double right = left + frame_column_time(&frame);
        columns->pin[i] = columns->out[i] = COLUMN_BLANK;
        columns->response[i] =
            (Column){{decibels(spectrum_response(ladder, mapping, pow(10, right))),
                      decibels(spectrum_response(ladder, mapping, pow(10, left)))},
                     0};
    }
    for (size_t k = 0; k < line_count(spectrum); k++) {
        const Harmonic line = line_of(spectrum, k);
        const double place = (log10(line.frequency) - frame.from) / frame_column_time(&frame);
        for (size_t which = 0; which < SAMPLED_COUNT && place >= 0 && place < (double)frame.columns;
             which++) {
            Range *stem =
                &(which == SAMPLED_PIN ? columns->pin : columns->out)[(size_t)place].range;
            if (decibels(line.amplitudes[which]) > bottom)
                *stem =
                    range_union(*stem, (Range){bottom - DEPTH, decibels(line.amplitudes[which])});
        }
    }
    const size_t lane = scene->lane_count++;
    const bool named = scene->plot_count == 0;
    scene->lanes[lane] = (Lane){.weight = 2,
                                .unit = {"dB"},
                                .ticked = true,
                                .axis = axis,
                                .content = {bottom + 6, top},
                                .focus = RANGE_EMPTY,
                                .fixed = true};
    scene->plots[scene->plot_count++] = (Plot){label_format("%s", named ? "PWM pin" : ""), INK_PIN,
                                               PLOT_THIN, lane, .columns = columns->pin};
    scene->plots[scene->plot_count++] =
        (Plot){label_format("%s", !named                    ? ""
                                  : mapping_exists(mapping) ? mapping->name.text
                                                            : "filtered"),
               INK_OUT, PLOT_BOLD, lane, .columns = columns->out};
    scene->plots[scene->plot_count++] =
        (Plot){{"response"}, INK_THIRD, PLOT_DASHED, lane, .columns = columns->response};
}

typedef struct {
    Subject subject;
    const Scenario *scenario;
    const Spectrum *spectrum;
    SpectrumColumns columns;
} SpectrumChart;

static bool describe(Subject *subject, const Display *display, Scene *scene)
{
    (void)display;
    SpectrumChart *chart = (SpectrumChart *)subject;
    const Scenario *scenario = chart->scenario;
    const Spectrum *spectrum = chart->spectrum;
    const Harmonic *first = &spectrum->harmonics[0];
    const Ladder ladder = ladder_make(&scenario->circuit);
    scene->title = scenario->title;
    scene->caption =
        "Peak amplitudes, with 1 V at 0 dB. The filter lowers each line by its response there.";
    chart_add_spectrum(spectrum, &ladder, &scenario->mapping, &chart->columns, scene);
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

static void chart_free(Subject *subject)
{
    free(subject);
}

Subject *chart_of_spectrum(const Scenario *scenario, const Spectrum *spectrum)
{
    static const SubjectKind kind = {.describe = describe, .free = chart_free};
    SpectrumChart *chart = NEW(SpectrumChart);
    chart->subject = subject_of_record(&kind, (Range){0, 1});
    chart->scenario = scenario;
    chart->spectrum = spectrum;
    return &chart->subject;
}
