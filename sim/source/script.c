#include "source/script.h"

#include <assert.h>

#include "base/sum.h"

void script_lay_out(Script *script, double period)
{
    Sum offset = {0};
    for (size_t i = 0; i < script->count; i++) {
        Step *step = &script->steps[i];
        if (step->kind == STEP_LEVELS)
            step->length = (double)step->levels.count * period;
        if (step->kind == STEP_REPEAT) {
            script_lay_out(&step->repeat.body, period);
            step->length = step->repeat.times * step->repeat.body.length;
        }
        step->offset = offset.total;
        sum_add(&offset, step->length);
    }
    script->length = offset.total;
}

/* The last step that has begun `elapsed` seconds into the script. */
static const Step *step_at(const Script *script, double elapsed)
{
    size_t first = 0;
    for (size_t past = script->count; past - first > 1;) {
        const size_t middle = (first + past) / 2;
        if (script->steps[middle].offset <= elapsed)
            first = middle;
        else
            past = middle;
    }
    return &script->steps[first];
}

ActiveStep script_active_step(const Script *script, bool loop, double time)
{
    assert(script->count > 0);
    double start = 0;
    double times = loop ? INFINITY : 1;
    for (;;) {
        start += clamp(floor((time - start) / script->length), 0, times - 1) * script->length;
        const Step *step = step_at(script, time - start);
        start += step->offset;
        if (step->kind != STEP_REPEAT)
            return (ActiveStep){step, start, start + step->length};
        script = &step->repeat.body;
        times = step->repeat.times;
    }
}

double script_cycle(const Script *script)
{
    const Step *first = &script->steps[0];
    if (script->count == 1 && first->kind == STEP_REPEAT)
        return script_cycle(&first->repeat.body);
    /* A lone note may have a sliver of silence after its last whole cycle. */
    const bool alone = script->count == 1 || (script->count == 2 && first->kind == STEP_SINE &&
                                              script->steps[1].length * first->sine.frequency < 1);
    if (alone && first->kind == STEP_SINE)
        return lesser(1 / first->sine.frequency, script->length);
    return script->length;
}

void script_free(Script *script)
{
    for (size_t i = 0; i < script->count; i++) {
        Step *step = &script->steps[i];
        if (step->kind == STEP_LEVELS)
            free(step->levels.items);
        if (step->kind == STEP_REPEAT)
            script_free(&step->repeat.body);
    }
    free(script->steps);
    *script = (Script){0};
}
