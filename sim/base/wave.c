#include "base/wave.h"

size_t wave_count_before(const Wave *wave, double time)
{
    size_t before = 0;
    for (size_t beyond = wave->count; before < beyond;) {
        const size_t middle = before + (beyond - before) / 2;
        if (wave_time(wave, middle) < time)
            before = middle + 1;
        else
            beyond = middle;
    }
    return before;
}

double wave_at(const Wave *wave, double time)
{
    if (wave->held) {
        const size_t begun = wave_count_before(wave, nextafter(time, INFINITY));
        return begun > 0 && time <= wave->held_until ? wave->values[begun - 1] : NAN;
    }
    const size_t next = wave_count_before(wave, time);
    if (next == wave->count)
        return NAN;
    const double end = wave_time(wave, next);
    if (end == time)
        return wave->values[next];
    if (next == 0)
        return NAN;
    const double share = (end - time) / (end - wave_time(wave, next - 1));
    return wave->values[next] + share * (wave->values[next - 1] - wave->values[next]);
}

Wave wave_part(const Wave *wave, Range times)
{
    const size_t first = wave_count_before(wave, times.min);
    const size_t end = wave_count_before(wave, nextafter(times.max, INFINITY));
    return (Wave){
        .count = end > first ? end - first : 0,
        .values = wave->values + first,
        .times = wave->times ? wave->times + first : NULL,
        .start = wave->start + (double)first * wave->step,
        .step = wave->step,
        .held = wave->held,
        .held_until = lesser(wave->held_until, times.max),
    };
}

WaveSummary wave_summarise(const Wave *wave)
{
    WaveSummary summary = {.range = RANGE_EMPTY};
    double sum = 0;
    double weights = 0;
    for (size_t i = 0; i < wave->count; i++) {
        const double value = wave->values[i];
        if (isnan(value))
            continue;
        const double weight = wave_weight(wave, i);
        summary.usable++;
        range_include(&summary.range, value);
        sum += weight * value;
        weights += weight;
    }
    summary.mean = sum / weights;
    return summary;
}

double wave_rms(const Wave *wave)
{
    double squares = 0;
    double weights = 0;
    for (size_t i = 0; i < wave->count; i++) {
        if (!isnan(wave->values[i])) {
            squares += wave_weight(wave, i) * wave->values[i] * wave->values[i];
            weights += wave_weight(wave, i);
        }
    }
    return sqrt(squares / weights);
}
