#include "scope/views/chart.h"

/* Decibels below the top at which the plot ends, and decades that it reaches beyond what it marks.
 */
enum { DEPTH = 120 };
#define MARGIN_DECADES 1.2
/* A pole this many times above both the PWM and the slowest pole is a stray, and is not shown. */
#define FAR_POLE 1e3

static double decibels(double gain)
{
    return 20 * log10(clamp(gain, 1e-30, 1e6));
}

static void mark(const Frame *frame, double frequency, Column *columns)
{
    const double place = floor((log10(frequency) - frame->from) / frame_column_time(frame));
    for (size_t i = 0; i < frame->columns; i++)
        columns[i] = (double)i == place ? (Column){{-1e4, 1e4}, 0} : COLUMN_BLANK;
}

/* The phase is unwrapped, so that it goes on past −180°. */
static void fill_curves(const Network *network, const Frame *frame, BodeColumns *columns)
{
    double complex last = response_at(network, pow(10, frame->from));
    double phase = carg(last) * 180 / PI;
    columns->gains = columns->phases = RANGE_EMPTY;
    for (size_t i = 0; i < frame->columns; i++) {
        const Range hertz = {pow(10, frame->from + (double)i * frame_column_time(frame)),
                             pow(10, frame->from + (double)(i + 1) * frame_column_time(frame))};
        const double complex next = response_at(network, hertz.max);
        Range gains = {decibels(cabs(last)), decibels(cabs(last))};
        Range phases = {phase, phase};
        range_include(&gains, decibels(cabs(next)));
        if (hertz.min <= columns->summary.peak_frequency &&
            columns->summary.peak_frequency <= hertz.max)
            range_include(&gains, decibels(columns->summary.peak_gain));
        phase += remainder((carg(next) - carg(last)) * 180 / PI + 1e-6, 360) - 1e-6;
        range_include(&phases, phase);
        columns->gains = range_union(columns->gains, columns->gain[i].range = gains);
        columns->phases = range_union(columns->phases, columns->phase[i].range = phases);
        last = next;
    }
    columns->gains.min =
        clamp(columns->gains.min, columns->gains.max - DEPTH, columns->gains.max - 10);
    columns->phases =
        (Range){45 * floor(columns->phases.min / 45), 45 * ceil(columns->phases.max / 45)};
}

static void fill_columns(const Network *network, double carrier, size_t count, BodeColumns *columns)
{
    Range marked = response_corners(network);
    marked.max = lesser(marked.max, FAR_POLE * greater(carrier, marked.min));
    range_include(&marked, carrier);
    columns->axis = (Axis){{log10(marked.min) - MARGIN_DECADES, log10(marked.max) + MARGIN_DECADES},
                           true,
                           {"Hz"},
                           {""}};
    columns->summary = response_summarise(network);
    columns->count = count;

    const Frame frame = axis_frame(&columns->axis, count);
    fill_curves(network, &frame, columns);
    mark(&frame, columns->summary.cutoff, columns->cutoff);
    mark(&frame, carrier, columns->carrier);
}

static void add_lane(const BodeColumns *columns, bool is_gain, Scene *scene)
{
    const size_t lane = scene->lane_count++;
    const bool has_cutoff = is_gain && isfinite(columns->summary.cutoff);
    scene->lanes[lane] = (Lane){.weight = is_gain ? 2 : 1.2,
                                .unit = label_format(is_gain ? "dB" : "\u00b0"),
                                .ticked = true,
                                .axis = columns->axis,
                                .content = is_gain ? columns->gains : columns->phases,
                                .focus = RANGE_EMPTY,
                                .fixed = true};
    scene->plots[scene->plot_count++] = (Plot){
        label_format(is_gain ? "gain" : "phase"), is_gain ? INK_OUT : INK_FOURTH,
        is_gain ? PLOT_WAVE : PLOT_THIN, lane, .columns = is_gain ? columns->gain : columns->phase};
    scene->plots[scene->plot_count++] =
        (Plot){label_format("%s", has_cutoff ? "cutoff" : ""), INK_THIRD, PLOT_THIN, lane,
               .columns = columns->cutoff};
    scene->plots[scene->plot_count++] = (Plot){label_format("%s", is_gain ? "PWM" : ""), INK_PIN,
                                               PLOT_THIN, lane, .columns = columns->carrier};
}

void chart_add_bode(const Network *network, double carrier, BodeColumns *columns, Scene *scene)
{
    if (columns->count != scene->frame.columns)
        fill_columns(network, carrier, scene->frame.columns, columns);
    add_lane(columns, true, scene);
    add_lane(columns, false, scene);

    const ResponseSummary *summary = &columns->summary;
    const double peak = 20 * log10(summary->peak_gain);
    scene_add_readout(scene, "Cutoff, \u22123 dB", quantity_label(summary->cutoff, UNIT_HERTZ, 3),
                      INK_THIRD);
    scene_add_readout(scene, "PWM", quantity_label(carrier, UNIT_HERTZ, 3), INK_PIN);
    scene_add_readout(scene, "Gain there",
                      label_format("%.1f dB", decibels(cabs(response_at(network, carrier)))),
                      INK_OUT);
    scene_add_readout(scene, "Peak gain",
                      isinf(peak) ? (Label){"\u221e"}
                                  : label_format("%.1f dB", fabs(peak) < 0.05 ? 0 : peak),
                      INK_TEXT);
}

typedef struct {
    View view;
    const Scenario *scenario;
    BodeColumns columns;
} BodeChart;

static bool describe(View *view, UNUSED const Display *display, Scene *scene)
{
    BodeChart *chart = (BodeChart *)view;
    scene->title = chart->scenario->title;
    chart_add_bode(chart->scenario->network, 1 / scenario_period(chart->scenario), &chart->columns,
                   scene);
    return true;
}

static void chart_free(View *view)
{
    free(view);
}

View *chart_of_response(const Scenario *scenario)
{
    static const ViewKind kind = {.describe = describe, .free = chart_free};
    BodeChart *chart = NEW(BodeChart);
    chart->view = view_of_record(&kind, (Range){0, 1});
    chart->scenario = scenario;
    return &chart->view;
}
