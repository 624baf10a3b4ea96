
#include "base/quantity.h"
#include "scope/columns.h"
#include "scope/views/chart.h"

typedef struct {
    View view;
    const Sweep *sweep;
    Axis axis;
    double *places, *values; /* of one curve, from left to right */
    Column columns[SCENE_PLOT_LIMIT][SCENE_COLUMN_LIMIT];
} SweepChart;

_Static_assert(CHART_CURVE_LIMIT *SWEEP_FIGURES <= SCENE_PLOT_LIMIT, "a plot for each");

static Range range_of(const Sweep *sweep, SweepFigure quantity)
{
    Range range = RANGE_EMPTY;
    for (size_t i = 0; i < sweep->keys[0].count * sweep_curve_count(sweep); i++)
        range_include(&range, sweep_figure(&sweep->points[i], quantity));
    return range;
}

static void add_curves(SweepChart *chart, SweepFigure quantity, Scene *scene)
{
    const Sweep *sweep = chart->sweep;
    const size_t count = sweep->keys[0].count;
    const size_t lane = scene->lane_count - 1;
    const bool backwards =
        sweep_key_number(sweep->keys, 0) > sweep_key_number(sweep->keys, count - 1);
    const Frame frame = axis_frame(&chart->axis, scene->frame.columns);
    for (size_t curve = 0; curve < sweep_curve_count(sweep); curve++) {
        for (size_t i = 0; i < count; i++) {
            const size_t index = backwards ? count - 1 - i : i;
            const double place = sweep_key_number(sweep->keys, index);
            const double value = sweep_figure(&sweep_curve(sweep, curve)[index], quantity);
            chart->places[i] = chart->axis.logarithmic ? log10(place) : place;
            chart->values[i] = scene->lanes[lane].logarithmic ? log10(value) : value;
        }
        Column *columns = chart->columns[scene->plot_count];
        columns_of_wave(&(WaveIndex){.wave = {count, chart->values, .times = chart->places}},
                        &frame, columns);
        Plot plot = {.ink = sweep->key_count > 1 ? (Ink)(INK_PIN + curve % 4) : INK_OUT,
                     .style = curve < 4 ? PLOT_WAVE : PLOT_THIN,
                     .lane = lane,
                     .columns = columns};
        if (quantity == SWEEP_RIPPLE)
            plot.name =
                sweep->key_count > 1 ? sweep_key_label(&sweep->keys[1], curve) : (Label){"exact"};
        if (quantity == SWEEP_APPROXIMATION) {
            plot.style = PLOT_DASHED;
            plot.ink = INK_MUTED;
            plot.name = label_format("%s", curve == 0 ? "small-ripple rule" : "");
        }
        scene->plots[scene->plot_count++] = plot;
    }
}

static void add_lane(SweepChart *chart, SweepFigure quantity, Label note, Scene *scene)
{
    Range content = range_of(chart->sweep, quantity);
    const bool logarithmic =
        chart->axis.logarithmic && content.min > 0 && content.max > 30 * content.min;
    if (logarithmic)
        content = (Range){log10(content.min), log10(content.max)};
    else
        range_include(&content, 0);
    scene->lanes[scene->lane_count++] = (Lane){
        .weight = quantity == SWEEP_RIPPLE ? 2.2 : 1,
        .unit = quantity == SWEEP_SETTLING ? (Label){"s"} : chart->sweep->unit,
        .note = note,
        .ticked = true,
        .logarithmic = logarithmic,
        .axis = chart->axis,
        .content = content,
        .focus = RANGE_EMPTY,
        .fixed = true,
    };
    add_curves(chart, quantity, scene);
}

static bool varies(Range range)
{
    return range_width(range) > 1e-9 * fabs(range.max);
}

/* What the keys do not change gets a readout, in place of a flat line. */
static bool describe(View *view, UNUSED const Display *display, Scene *scene)
{
    SweepChart *chart = (SweepChart *)view;
    const Sweep *sweep = chart->sweep;
    const Label settling = label_format("settling to %s", sweep->band.text);
    scene->title = sweep->title;
    add_lane(chart, SWEEP_RIPPLE, (Label){"ripple"}, scene);
    if (!range_is_empty(range_of(sweep, SWEEP_APPROXIMATION)))
        add_curves(chart, SWEEP_APPROXIMATION, scene);
    if (varies(range_of(sweep, SWEEP_MEAN)))
        add_lane(chart, SWEEP_MEAN, (Label){"mean"}, scene);
    else
        scene_add_readout(scene, "Mean",
                          quantity_label_symbol(sweep->points->mean, sweep->unit.text, 3),
                          INK_TEXT);
    if (varies(range_of(sweep, SWEEP_SETTLING)))
        add_lane(chart, SWEEP_SETTLING, settling, scene);
    else
        scene_add_readout(scene, label_format("Settling to %s", sweep->band.text).text,
                          quantity_label(sweep->points->settling, UNIT_SECOND, 3), INK_TEXT);
    scene_add_readout(scene, "Most ripple",
                      quantity_label_symbol(range_of(sweep, SWEEP_RIPPLE).max, sweep->unit.text, 3),
                      INK_OUT);
    return true;
}

static void chart_free(View *view)
{
    free(((SweepChart *)view)->places);
    free(view);
}

View *chart_of_sweep(const Sweep *sweep)
{
    static const ViewKind kind = {.describe = describe, .free = chart_free};
    const SweepKey *key = &sweep->keys[0];
    SweepChart *chart = NEW(SweepChart);
    Range ends = RANGE_EMPTY;
    range_include(&ends, sweep_key_number(key, 0));
    range_include(&ends, sweep_key_number(key, key->count - 1));
    chart->view = view_of_record(&kind, (Range){0, 1});
    chart->sweep = sweep;
    chart->axis = (Axis){key->logarithmic ? (Range){log10(ends.min), log10(ends.max)} : ends,
                         key->logarithmic, label_format("%s", sweep_key_symbol(key)), key->name};
    chart->places = memory_allocate(2 * key->count, sizeof *chart->places);
    chart->values = chart->places + key->count;
    return &chart->view;
}
