#include "circuit/measure.h"

#include "circuit/extremes.h"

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

static void add_like_periods(Periods *periods, PeriodTiming timing, double count)
{
    add_periods(periods, timing_period(timing), count * timing.t1, (Range){timing.t1, timing.t1},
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
    sum_add(&measure->square_area, length * curve_mean_square(output));
    curve_widen(output, &measure->output);

    Periods *periods = &measure->periods;
    if (piece->opens_period) {
        periods->open = true;
        periods->open_timing = (PeriodTiming){0};
    }
    *(piece->high ? &periods->open_timing.t1 : &periods->open_timing.t2) += length;
    if (piece->closes_period && periods->open)
        add_like_periods(periods, periods->open_timing, 1);
}

void measure_add_train(Measure *measure, const Train *train)
{
    const double length = train->count * timing_period(train->period.timing);
    double mean;
    double mean_square;
    train_means(train, &mean, &mean_square);
    sum_add(&measure->time, length);
    sum_add(&measure->time_high, train->count * train->period.timing.t1);
    sum_add(&measure->area, length * mean);
    sum_add(&measure->square_area, length * mean_square);
    train_widen(train, &measure->output);
    add_like_periods(&measure->periods, train->period.timing, train->count);
}

static void add_batch(Measure *measure, const PeriodBatch *batch)
{
    const double count = (double)batch->count;
    Range t1s = RANGE_EMPTY;
    double time_high = 0;
    double area;
    double square_area;
    for (size_t i = 0; i < batch->count; i++) {
        time_high += batch->t1[i];
        range_include(&t1s, batch->t1[i]);
    }
    batch_integrate(batch, &area, &square_area);
    batch_widen(batch, &measure->output);
    sum_add(&measure->time, count * batch->period);
    sum_add(&measure->time_high, time_high);
    sum_add(&measure->area, area);
    sum_add(&measure->square_area, square_area);
    add_periods(&measure->periods, batch->period, time_high, t1s, count);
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
        PeriodBatch batch;
        Piece piece;
        if (engine_step_train(engine, until, measure ? &train : NULL)) {
            if (measure)
                measure_add_train(measure, &train);
        } else if (engine_step_batch(engine, until, &batch)) {
            if (measure)
                add_batch(measure, &batch);
            *budget -= fewer(batch.count / 4, *budget - 1);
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
        size_t budget = MEASURE_BUDGET;
        if (measure_within(engine, until, measure, &budget))
            return true;
        if (!progress_report(progress, "simulating", engine->time / finish, error))
            return false;
    }
}
