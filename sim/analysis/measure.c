#include "analysis/measure.h"

Measure measure_begin(void)
{
    return (Measure){
        .output = RANGE_EMPTY,
        .periods = {.lengths = RANGE_EMPTY, .t1s = RANGE_EMPTY},
    };
}

static void add_periods(Periods *periods, double length, double time_high, Range t1s, double count)
{
    periods->count += count;
    sum_add(&periods->length, count * length);
    sum_add(&periods->t1, time_high);
    range_include(&periods->lengths, length);
    periods->t1s = range_union(periods->t1s, t1s);
    periods->open = false;
}

static void add_like_periods(Periods *periods, Rhythm rhythm, double count)
{
    add_periods(periods, rhythm_period(rhythm), count * rhythm.t1, (Range){rhythm.t1, rhythm.t1},
                count);
}

void measure_add_piece(Measure *measure, const Piece *piece)
{
    const Curve *output = &piece->output;
    const double length = output->length;
    sum_add(&measure->time, length);
    if (piece->high)
        sum_add(&measure->time_high, length);
    sum_add(&measure->area, length * curve_mean(output));
    sum_add(&measure->square_area, length * curve_mean_product(output, output));
    curve_widen(output, &measure->output);

    Periods *periods = &measure->periods;
    if (piece->opens_period) {
        periods->open = true;
        periods->open_rhythm = (Rhythm){0, 0};
    }
    *(piece->high ? &periods->open_rhythm.t1 : &periods->open_rhythm.t2) += length;
    if (piece->closes_period && periods->open)
        add_like_periods(periods, periods->open_rhythm, 1);
}

void measure_add_train(Measure *measure, const Train *train)
{
    const double length = train->count * rhythm_period(train->rhythm);
    double mean;
    double mean_square;
    train_means(train, &mean, &mean_square);
    sum_add(&measure->time, length);
    sum_add(&measure->time_high, train->count * train->rhythm.t1);
    sum_add(&measure->area, length * mean);
    sum_add(&measure->square_area, length * mean_square);
    train_widen(train, &measure->output);
    add_like_periods(&measure->periods, train->rhythm, train->count);
}

/* The mean over a part is as for any curve. The square follows from τ v' = u - v, times v. */
static void add_stride(Measure *measure, const Stride *stride)
{
    const double rate = 1 / stride->tau;
    Range output = {stride->final, stride->final};
    Range t1s = RANGE_EMPTY;
    double time_high = 0;
    double areas[2] = {0, 0};
    double squares[2] = {0, 0};
    for (size_t i = 0; i < stride->count; i++) {
        const double lengths[] = {stride->t1[i], stride->period - stride->t1[i]};
        time_high += lengths[0];
        range_include(&t1s, lengths[0]);
        for (size_t part = 0; part < 2; part++) {
            const double volts = stride->volts[i][part];
            const double step = stride->targets[part] - volts;
            const double moved = step * stride->risen[i][part];
            const double area = lengths[part] * (volts + step * mean_rise(rate * lengths[part],
                                                                          stride->risen[i][part]));
            areas[part] += area;
            squares[part] +=
                stride->targets[part] * area - stride->tau * moved * (volts + moved / 2);
            range_include(&output, volts);
        }
    }
    const double count = (double)stride->count;
    sum_add(&measure->time, count * stride->period);
    sum_add(&measure->time_high, time_high);
    sum_add(&measure->area, areas[0] + areas[1]);
    sum_add(&measure->square_area, squares[0] + squares[1]);
    measure->output = range_union(measure->output, output);
    add_periods(&measure->periods, stride->period, time_high, t1s, count);
}

double measure_mean(const Measure *measure)
{
    const double mean = measure->area.total / measure->time.total;
    return clamp(mean, measure->output.min, measure->output.max);
}

double measure_rms(const Measure *measure)
{
    /* The root would magnify rounding in an output of nearly nothing; keep it within its bounds. */
    const double rms = sqrt(greater(measure->square_area.total / measure->time.total, 0));
    const double peak = greater(fabs(measure->output.min), fabs(measure->output.max));
    return clamp(rms, fabs(measure_mean(measure)), peak);
}

bool measure_within(Engine *engine, double until, Measure *measure, size_t *budget)
{
    for (; *budget > 0; --*budget) {
        Train train;
        Stride stride;
        Piece piece;
        if (engine_leap(engine, until, &train)) {
            if (measure)
                measure_add_train(measure, &train);
        } else if (engine_stride(engine, until, &stride)) {
            if (measure)
                add_stride(measure, &stride);
            *budget -= fewer(stride.count / 2, *budget - 1);
        } else if (engine_step(engine, until, &piece)) {
            if (measure)
                measure_add_piece(measure, &piece);
        } else {
            return true;
        }
    }
    return false;
}

bool measure_until(Engine *engine, double until, Measure *measure, const Progress *progress,
                   double finish, Error *error)
{
    for (;;) {
        size_t budget = MEASURE_STRIDE;
        if (measure_within(engine, until, measure, &budget))
            return true;
        if (!progress_report(progress, "simulating", engine->time / finish, error))
            return false;
    }
}
