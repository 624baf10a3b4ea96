#include "formats/export/changes.h"

#include "circuit/measure.h"

static bool check_count(const Export *export, Engine engine, double limit, Error *error)
{
    const uint64_t before = engine.edges;
    for (bool done = false; !done;) {
        size_t budget = MEASURE_BUDGET;
        done = measure_within(&engine, export->to, NULL, &budget);
        if ((double)(engine.edges - before) > limit)
            return FAIL(error,
                        "the run has over %.0f edges, the limit for this kind of file; "
                        "give a shorter --duration",
                        limit);
        if (!progress_report(export->progress, "simulating", engine.time / export->to, error))
            return false;
    }
    return true;
}

bool export_edges_fit(const Export *export, double from, double limit, Error *error)
{
    Engine engine = *export->engine;
    return measure_until(&engine, from, NULL, export->progress, export->to, error) &&
           check_count(export, engine, limit, error);
}

bool export_walk(const Export *export, double from, double limit, ChangeVisitor *visit,
                 void *context, Error *error)
{
    Engine engine = *export->engine;
    if (!measure_until(&engine, from, NULL, export->progress, export->to, error) ||
        !check_count(export, engine, limit, error))
        return false;

    bool high = engine_pin_is_high(&engine);
    bool wanted = visit(context, (Change){from, high, engine_output(&engine)});
    Piece piece;
    for (uint64_t count = 0; wanted && engine_step(&engine, export->to, &piece); count++) {
        if (piece.high != high)
            wanted = visit(context, (Change){piece.start, piece.high, piece.output.initial});
        high = piece.high;
        if (count % MEASURE_BUDGET == 0 &&
            !progress_report(export->progress, "writing", engine.time / export->to, error))
            return false;

        /* Whole periods at 0 or 100 % hold no change, however many they are. */
        Engine ahead = engine;
        if (engine_step_train(&ahead, export->to, NULL) && ahead.edges == engine.edges)
            engine = ahead;
    }
    return true;
}
