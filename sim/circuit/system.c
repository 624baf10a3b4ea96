#include "circuit/system.h"

/* Takes over the matrix. */
static double *as_doubles(Matrix matrix)
{
    double *values = memory_allocate(matrix.rows * matrix.columns, sizeof *values);
    for (size_t i = 0; i < matrix.rows * matrix.columns; i++)
        values[i] = (double)matrix.items[i];
    free(matrix.items);
    return values;
}

static void change_to_modes(System *system)
{
    const Equations *equations = &system->equations;
    const size_t n = system->order;
    const Matrix b = matrix_part(equations->slopes, 0, n, n, system->inputs);
    const Matrix to_state = matrix_make(n + system->inputs, n + system->inputs);
    for (size_t i = 0; i < to_state.rows; i++)
        for (size_t j = 0; j < to_state.columns; j++)
            AT(to_state, i, j) = i < n && j < n ? AT(system->modes.to_state, i, j) : i == j;
    system->drive = as_doubles(matrix_product(system->modes.from_state, b));
    system->shapes = as_doubles(matrix_product(equations->probes, to_state));
    system->from_stores =
        as_doubles(matrix_product(system->modes.from_state, equations->from_stores));
    free(to_state.items);
    free(b.items);
}

System *system_make(Equations *equations, bool has_dc, Error *error)
{
    System *system = NEW(System);
    system->equations = *equations;
    system->order = equations->slopes.rows;
    system->inputs = equations->slopes.columns - system->order;
    system->has_dc = has_dc;
    system->decays = true;
    bool fine = modes_find(equations, !has_dc, &system->modes) ||
                FAIL(error, "its time constants are too far apart to be solved; leave out the "
                            "parts that make the shortest");
    for (const Mode *mode = system->modes.items;
         fine && mode < system->modes.items + system->modes.count; mode++) {
        system->decays &= creal(mode->rate) > 0;
        if (creal(mode->rate) < 0)
            fine = FAIL(
                error,
                "it is unstable: it %s, doubling every %s; lower an op-amp's gain, or its feedback "
                "to the + input",
                mode->rings
                    ? label_format("oscillates at %s",
                                   quantity_label(cimag(mode->rate) / (2 * PI), UNIT_HERTZ, 3).text)
                          .text
                    : "runs away",
                quantity_label(-log(2) / creal(mode->rate), UNIT_SECOND, 3).text);
    }
    if (fine) {
        change_to_modes(system);
        return system;
    }
    system_free(system);
    return NULL;
}

void system_free(System *system)
{
    if (!system)
        return;
    equations_free(&system->equations);
    modes_free(&system->modes);
    free(system->drive);
    free(system->shapes);
    free(system->from_stores);
    free(system);
}

static double dot(const double *a, const double *b, size_t count)
{
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += a[i] * b[i];
    return sum;
}

double system_probe(const System *system, size_t probe, const State *state, const Inputs *inputs)
{
    const double *shape = system->shapes + probe * (system->order + system->inputs);
    return dot(shape, state->y, system->order) +
           dot(shape + system->order, inputs->u, system->inputs);
}

State system_state_of(const System *system, const double *stores)
{
    const size_t count = system->equations.from_stores.columns;
    State state = {{0}};
    for (size_t i = 0; i < system->order; i++)
        state.y[i] = dot(system->from_stores + i * count, stores, count);
    return state;
}

/* Adds |scale| × coupling × `entries` to `sum`. */
static void add_coupled(const Mode *mode, double scale, const double complex *entries,
                        double complex *sum)
{
    for (size_t i = 0; mode->coupling && i < mode->size; i++)
        for (size_t j = 0; j < mode->size; j++)
            sum[i] += scale * mode->coupling[i * mode->size + j] * entries[j];
}

/* The whole of the physics. One stage obeys v' = (u − v)/τ, and so after a time t
 *
 *     v = u + (v0 − u) e^(−t/τ),  which is  v0 + v'(0) · τ (1 − e^(−t/τ)).
 *
 * Every mode does the same, with its own τ and its own u. Repeated poles add powers of t. */
static void relax_mode(const System *system, const Mode *mode, const State *state,
                       const double *pushes, double length, State *change, size_t probe,
                       Curve *curve)
{
    double complex entries[STORE_LIMIT];
    double complex slopes[STORE_LIMIT];
    for (size_t i = 0; i < mode->size; i++) {
        entries[i] = mode_entry(mode, state->y, i);
        slopes[i] = mode_entry(mode, pushes, i) - mode->rate * entries[i];
    }
    if (mode->coupling)
        add_coupled(mode, rate_scale(mode->rate), entries, slopes);

    for (int power = 0; power < (int)mode->terms; power++) {
        Term term = {mode->rate, 0, term_growth(mode->rate, power, length), power};
        for (size_t i = 0; i < mode->size; i++) {
            const double complex moved = slopes[i] * term.grown;
            if (change)
                change->y[mode->first + (mode->rings ? 2 * i : i)] += creal(moved);
            if (change && mode->rings)
                change->y[mode->first + 2 * i + 1] += cimag(moved);
            term.slope += system_weight(system, probe, mode, i) * slopes[i];
            entries[i] = slopes[i];
            slopes[i] = 0;
        }
        add_coupled(mode, 1, entries, slopes);
        if (curve)
            curve->terms[curve->count++] = term;
    }
}

void system_relax(const System *system, const State *state, const Inputs *inputs, double length,
                  State *change, size_t probe, Curve *curve)
{
    double pushes[STORE_LIMIT];
    for (size_t i = 0; i < system->order; i++)
        pushes[i] = dot(system->drive + i * system->inputs, inputs->u, system->inputs);
    if (curve) {
        curve->length = length;
        curve->initial = system_probe(system, probe, state, inputs);
        curve->count = 0;
    }
    for (size_t i = 0; i < system->modes.count; i++)
        relax_mode(system, &system->modes.items[i], state, pushes, length, change, probe, curve);
}
