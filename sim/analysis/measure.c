#include "analysis/measure.h"

Measure measure_begin(void)
{
    return (Measure){
        .output = RANGE_EMPTY,
        .periods = {.lengths = RANGE_EMPTY, .t1s = RANGE_EMPTY},
    };
}

static void add_periods(Periods *periods, Rhythm rhythm, double start, double count)
{
    const double length = rhythm_period(rhythm);
    periods->count += count;
    sum_add(&periods->length, count * length);
    sum_add(&periods->t1, count * rhythm.t1);
    range_include(&periods->lengths, length);
    range_include(&periods->t1s, rhythm.t1);
    periods->last_start = start + (count - 1) * length;
    periods->last_end = start + count * length;
    periods->open = false;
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
        periods->open_start = piece->start;
        periods->open_rhythm = (Rhythm){0, 0};
    }
    *(piece->high ? &periods->open_rhythm.t1 : &periods->open_rhythm.t2) += length;
    if (piece->closes_period && periods->open)
        add_periods(periods, periods->open_rhythm, periods->open_start, 1);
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
    add_periods(&measure->periods, train->rhythm, train->start, train->count);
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
        Piece piece;
        if (engine_leap(engine, until, &train)) {
            if (measure)
                measure_add_train(measure, &train);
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
