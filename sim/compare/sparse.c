#include "compare/sparse.h"

#include <string.h>

#include "base/numbers.h"
#include "compare/solve.h"
#include "compare/thresholds.h"

static double middle_of_gap(const Series *series, size_t before)
{
    return (series->times[before] + series->times[before + 1]) / 2;
}

/* Each change of direction has an edge in one of the two gaps beside it. This takes the one after.
 */
static Model with_edges_at_turns(Model model, const Series *series)
{
    const double least = SMALL_SWING * range_width(series->range);
    Drive *drive = &model.drive;
    *drive = (Drive){DRIVE_EDGES, .levels = drive->levels};
    double direction = 0;
    size_t extreme = 0;
    for (size_t i = 1; i < series->count && drive->edge_count < DRIVE_OWN_EDGE_LIMIT; i++) {
        const double change = series->output[i] - series->output[extreme];
        if (change * direction > 0) {
            extreme = i;
        } else if (fabs(change) > least) {
            if (direction == 0)
                drive->starts_high = (change > 0) == (i == 1);
            if (direction != 0 || i > 1)
                drive->edges[drive->edge_count++] = middle_of_gap(series, i - 1);
            direction = change;
            extreme = i;
        }
    }
    return model;
}

/* The solver cannot carry an edge past a sample, so each edge is tried in the gaps nearby. */
static bool hop_edges(Model *model, const Series *series, FitBuffers *buffers)
{
    bool moved = false;
    for (size_t k = 0; k < model->drive.edge_count; k++) {
        const size_t gap =
            numbers_count_until(series->times + 1, series->count - 2, model->drive.edges[k]);
        for (size_t other = gap - fewer(gap, 2); other <= gap + 1 && other + 1 < series->count;
             other++) {
            Model trial = *model;
            double *edge = &trial.drive.edges[k];
            *edge = middle_of_gap(series, other);
            if (other == gap || (k > 0 && *edge <= edge[-1]) ||
                (k + 1 < trial.drive.edge_count && *edge >= edge[1]))
                continue;
            solve_refine(&trial, series, buffers);
            if (trial.rms < HOP_MUST_GAIN * model->rms && trial.gain > 0) {
                *model = trial;
                moved = true;
            }
        }
    }
    return moved;
}

/* The Bayesian information criterion: an edge must earn more than it would from noise. */
static double cost_of(const Model *model, const Series *series)
{
    const double count = (double)series->count;
    const double parameters = model->drive.kind == DRIVE_EDGES
                                  ? (double)model->drive.edge_count + (model->drive.edge_count > 0)
                                  : 4;
    return count * log(model->rms + AT_NOISE_SPREAD * series->spread) + parameters * log(count);
}

static void try_edges(Model *best, Model trial, const Series *series, FitBuffers *buffers)
{
    if (SAMPLES_AN_EDGE * trial.drive.edge_count > series->count + SAMPLES_AN_EDGE)
        return;
    solve_scan(&trial, series, buffers);
    solve_refine(&trial, series, buffers);
    for (int round = 0; round < HOP_ROUNDS && trial.rms > AT_NOISE_SPREAD * series->spread &&
                        hop_edges(&trial, series, buffers);
         round++)
        continue;
    if (trial.gain > 0 && cost_of(&trial, series) < cost_of(best, series))
        *best = trial;
}

void sparse_search(Model *best, Model blank, const Series *series, FitBuffers *buffers)
{
    Model turns = with_edges_at_turns(blank, series);
    Drive *drive = &turns.drive;
    try_edges(best, turns, series, buffers);

    /* The first edge may lie in the very first gaps, or be missing from them. */
    if (drive->edge_count < DRIVE_OWN_EDGE_LIMIT &&
        (drive->edge_count == 0 || drive->edges[0] > series->times[1])) {
        memmove(drive->edges + 1, drive->edges, drive->edge_count++ * sizeof *drive->edges);
        drive->edges[0] = middle_of_gap(series, 0);
        drive->starts_high = !drive->starts_high;
        try_edges(best, turns, series, buffers);
    }
}
