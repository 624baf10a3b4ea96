#include "formats/table/axis.h"

typedef struct {
    double start, step;
} EvenSpacing;

static double worst_miss(const Numbers *times, EvenSpacing line)
{
    double worst = 0;
    for (size_t i = 0; i < times->count; i++)
        worst = greater(worst, fabs(times->items[i] - (line.start + (double)i * line.step)));
    return worst;
}

/* By least squares, as a correction to a line that is nearly right. */
static EvenSpacing fit_line(const Numbers *times, EvenSpacing rough)
{
    const double count = (double)times->count;
    const double middle = (count - 1) / 2;
    double sum = 0;
    double moment = 0;
    for (size_t i = 0; i < times->count; i++) {
        const double miss = times->items[i] - (rough.start + (double)i * rough.step);
        sum += miss;
        moment += miss * ((double)i - middle);
    }
    const double tilt = 12 * moment / (count * (count * count - 1));
    return (EvenSpacing){rough.start + sum / count - tilt * middle, rough.step + tilt};
}

/* The last figure of the largest time, whether it was written to so many decimals or figures. */
static double rounding(const TimeAxis *axis, double largest)
{
    const TableColumn *column = axis->column;
    const double unit = column->factor * pow(10, column->exponent);
    const double figures = floor(log10((double)axis->most_digits + 0.5)) + 1;
    const double by_figures = floor(log10(largest / unit)) + 1 - figures;
    return unit * pow(10, greater(by_figures, axis->least_exponent));
}

static size_t count_repeats(const Numbers *times)
{
    size_t repeats = 0;
    for (size_t i = 1; i < times->count; i++)
        repeats += times->items[i] == times->items[i - 1];
    return repeats;
}

static bool find_even_spacing(Table *table, const TimeAxis *axis, EvenSpacing *line)
{
    const Numbers *times = &axis->times;
    const double first = times->items[0];
    const double last = times->items[times->count - 1];
    const double largest = greater(fabs(first), fabs(last));
    if (first == last)
        return false;
    *line = (EvenSpacing){first, (last - first) / (double)(times->count - 1)};
    if (worst_miss(times, *line) <= 1e-6 * line->step)
        return true;

    /* A figure as coarse as the step, with no time repeated, is a count with some rows missing. */
    const double grain = rounding(axis, largest);
    const bool coarse = grain > 0.75 * line->step;
    if (times->count < 16 || (coarse && count_repeats(times) == 0))
        return false;
    *line = fit_line(times, *line);
    const double single_precision = lesser(2e-7 * largest, 0.05 * line->step);
    if (line->step <= 0 || worst_miss(times, *line) > 0.75 * grain + single_precision)
        return false;
    if (coarse)
        warnings_add(&table->capture->warnings,
                     "the times are rounded so far that some repeat; the rows are taken as evenly "
                     "spaced, %s apart",
                     quantity_label(line->step, UNIT_SECOND, 4).text);
    return true;
}

bool time_axis_finish(Table *table, TimeAxis *axis, Wave *wave, Error *error)
{
    Numbers *times = &axis->times;
    *wave = (Wave){.count = axis->rows, .start = table->start, .step = table->step};
    if (!axis->column)
        return true;
    for (size_t i = 0; axis->column->is_index && i < times->count; i++)
        times->items[i] += table->start;

    EvenSpacing line;
    if (find_even_spacing(table, axis, &line)) {
        wave->start = line.start;
        wave->step = line.step;
        free(times->items);
        *times = (Numbers){0};
        return true;
    }
    const size_t repeats = count_repeats(times);
    if (repeats > 0)
        warnings_add(&table->capture->warnings, "%zu row%s the same time as the one before",
                     repeats, repeats == 1 ? " has" : "s have");
    wave->times = times->items;
    return capture_keep(table->capture, times, error);
}
