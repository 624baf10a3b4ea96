/* Builds a digital channel from the levels that a file reports. */
#pragma once

#include "formats/capture.h"

typedef enum { LOGIC_LOW, LOGIC_HIGH, LOGIC_UNKNOWN } Logic;

/* Through x or z the trace keeps its last known level, and before the first one it is low.
 * All zeros but for `trace.from` is a recorder that has seen nothing. */
typedef struct {
    Trace trace;
    bool ever_known, known;
    double woke_high_at; /* when the first known level came, if it was high */
    bool woke_high;
    size_t lapses;
} Recorder;

/* Returns false if memory runs out. */
bool recorder_note(Recorder *recorder, double time, Logic level);

/* Ends the trace at `to`, and describes it as a channel that has yet to be named. */
Channel recorder_channel(const Recorder *recorder, double to);
