#include "scope/measurements.h"

#include "base/quantity.h"

/* A rise that takes fewer columns than this cannot be told from a jump. */
#define RESOLVED_COLUMNS 3.0

/* In columns, where a rising trace passes `level` within column `index`. */
static double place_within(const Column *columns, size_t index, double level)
{
    const Range range = columns[index].range;
    return (double)index +
           (range_width(range) > 0 ? clamp((level - range.min) / range_width(range), 0, 1) : 0);
}

/* From 10 % to 90 % of what is on the screen, in the first rise that goes so far. */
static Label rise_time(const Scene *scene)
{
    const Plot *plot = scene_main_plot(scene);
    Range all = RANGE_EMPTY;
    for (size_t i = 0; plot && i < scene->frame.columns; i++)
        all = range_union(all, plot->columns[i].range);
    const double low = all.min + 0.1 * range_width(all);
    const double high = all.min + 0.9 * range_width(all);
    const double column = frame_column_time(&scene->frame);
    double start = NAN;
    for (size_t i = 0; plot && low < high && i < scene->frame.columns; i++) {
        const Range range = plot->columns[i].range;
        if (range.max >= high && !isnan(start)) {
            const double columns = place_within(plot->columns, i, high) - start;
            const Label time =
                quantity_label(greater(columns, RESOLVED_COLUMNS) * column, UNIT_SECOND, 3);
            return label_format("%s%s", columns < RESOLVED_COLUMNS ? "< " : "", time.text);
        }
        if (range.min <= low)
            start = place_within(plot->columns, i, low);
    }
    return quantity_label(NAN, UNIT_SECOND, 3);
}

static Label value_of(Measurement measurement, const Scene *scene)
{
    const Measures *measures = &scene->measures;
    const char *unit = scene->lanes[scene_main_lane(scene)].unit.text;
    const bool has_range = !range_is_empty(measures->range);
    switch (measurement) {
    case MEASURE_MIN:
        return quantity_label_symbol(has_range ? measures->range.min : NAN, unit, 3);
    case MEASURE_MAX:
        return quantity_label_symbol(has_range ? measures->range.max : NAN, unit, 3);
    case MEASURE_RMS:
        return quantity_label_symbol(measures->rms, unit, 3);
    case MEASURE_FREQUENCY:
        return quantity_label(measures->frequency, UNIT_HERTZ, 3);
    case MEASURE_DUTY:
        return percent_label(measures->duty, 3);
    default:
        return rise_time(scene);
    }
}

size_t measurements_count(unsigned chosen)
{
    size_t count = 0;
    for (Measurement i = 0; i < MEASURE_COUNT; i++)
        count += chosen >> i & 1;
    return count;
}

void measurements_add(unsigned chosen, Scene *scene)
{
    static const char *const names[MEASURE_COUNT] = {"Minimum",   "Maximum", "RMS",
                                                     "Frequency", "Duty",    "Rise, 10\u201390 %"};
    const size_t count = measurements_count(chosen);
    if (count == 0 || !scene->measures.known)
        return;
    scene->readout_count =
        fewer(scene->readout_count, SCENE_READOUT_LIMIT - fewer(count, SCENE_READOUT_LIMIT));
    for (Measurement i = 0; i < MEASURE_COUNT && scene->readout_count < SCENE_READOUT_LIMIT; i++)
        if (chosen >> i & 1)
            scene_add_readout(scene, names[i], value_of(i, scene),
                              i == MEASURE_FREQUENCY || i == MEASURE_DUTY ? INK_PIN : INK_OUT);
}
