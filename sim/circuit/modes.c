/* GSL gives the Schur form, in doubles. Its off-diagonal entries are then eliminated in long
 * double, round after round, which also repairs the slow rates that doubles lose beside the fast
 * ones. */
#include "circuit/modes.h"

#include <float.h>
#include <gsl/gsl_eigen.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_linalg.h>

enum { N = STORE_LIMIT, ROUND_LIMIT = 60 };

/* Parting modes may magnify rounding by this much, which leaves a 5 V wave good to 0.02 nV. */
#define MAGNIFICATION_LIMIT 3e4
/* Shares of a value that are below a double's last digit, and that are a long double's rounding. */
#define NEGLIGIBLE 1e-17
#define ROUNDING (1000 * LDBL_EPSILON)

/* Balancing would scale a buffer's one-way coupling down to nothing. So it is shown a matrix in
 * which every entry is at least this share of its row's own rate. */
#define LEAST_COUPLING 1e-3

typedef long double complex Wide;

/* At all times  block = from · A · to. */
typedef struct {
    size_t n;
    Wide block[N][N], to[N][N], from[N][N];
    size_t groups[N]; /* each pole's mode, by the lowest of its poles */
} Splitting;

/* The Schur form of A, after its rows and columns are scaled to be alike in size. */
typedef struct {
    double scales[N], vectors[N * N];
    double complex poles[N];
    bool opens_pair[N];
    double fastest;
} Schur;

static long double size_of(Wide value)
{
    return fabsl(creall(value)) + fabsl(cimagl(value));
}

/* From the form's diagonal, since GSL lists them in another order. A ringing pair is a block of two
 * by two, with equal entries on the diagonal. */
static void read_poles(const double *form, size_t n, Schur *schur)
{
    for (size_t i = 0; i < n; i++) {
        const double *diagonal = form + i * (n + 1);
        if (i > 0 && schur->opens_pair[i - 1]) {
            schur->poles[i] = conj(schur->poles[i - 1]);
            continue;
        }
        schur->opens_pair[i] = i + 1 < n && diagonal[n] != 0;
        schur->poles[i] =
            CMPLX(diagonal[0], schur->opens_pair[i] ? sqrt(fabs(diagonal[1] * diagonal[n])) : 0);
        schur->fastest = greater(schur->fastest, cabs(schur->poles[i]));
    }
}

static bool find_schur(Matrix a, Schur *schur)
{
    const size_t n = a.rows;
    double form[N * N];
    gsl_matrix_view t = gsl_matrix_view_array(form, n, n);
    gsl_matrix_view z = gsl_matrix_view_array(schur->vectors, n, n);
    gsl_vector_view scales = gsl_vector_view_array(schur->scales, n);
    gsl_vector_complex_view poles = gsl_vector_complex_view_array((double *)schur->poles, n);
    for (size_t i = 0; i < n * n; i++) {
        form[i] =
            (double)(fabsl(AT(a, i / n, i % n)) + LEAST_COUPLING * fabsl(AT(a, i / n, i / n)));
        if (!isfinite(form[i]))
            return false;
    }

    gsl_set_error_handler_off();
    gsl_eigen_nonsymm_workspace *work = gsl_eigen_nonsymm_alloc(n);
    if (!work)
        memory_exhausted();
    gsl_linalg_balance_matrix(&t.matrix, &scales.vector);
    for (size_t i = 0; i < n * n; i++)
        form[i] = (double)AT(a, i / n, i % n) * schur->scales[i % n] / schur->scales[i / n];
    gsl_eigen_nonsymm_params(1, 0, work);
    const bool found =
        gsl_eigen_nonsymm_Z(&t.matrix, &poles.vector, &z.matrix, work) == GSL_SUCCESS;
    gsl_eigen_nonsymm_free(work);

    read_poles(form, n, schur);
    return found;
}

static void begin(Splitting *splitting, Matrix a, const Schur *schur)
{
    const size_t n = splitting->n = a.rows;
    const Matrix to = matrix_make(n, n);
    const Matrix solved = matrix_make(n, 3 * n); /* [to | A · to | I] */
    for (size_t i = 0; i < n * n; i++)
        AT(solved, i / n, i % n) = to.items[i] =
            (long double)schur->scales[i / n] * schur->vectors[i];
    for (size_t i = 0; i < n; i++) {
        AT(solved, i, 2 * n + i) = 1;
        for (size_t j = 0; j < n; j++)
            for (size_t k = 0; k < n; k++)
                AT(solved, i, n + j) += AT(a, i, k) * AT(to, k, j);
        for (size_t j = 0; j < 3 * n; j++)
            AT(solved, i, j) /= schur->scales[i];
    }
    matrix_solve(solved, 0);
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < n; j++) {
            splitting->to[i][j] = AT(to, i, j);
            splitting->block[i][j] = AT(solved, i, n + j);
            splitting->from[i][j] = AT(solved, i, 2 * n + j);
        }
    }
    free(solved.items);
    free(to.items);
}

/* Poles share a mode if they are within `closeness` of their rate of decay, or within `floor`. */
static void group_poles(Splitting *splitting, const Schur *schur, double closeness, double floor)
{
    size_t *groups = splitting->groups;
    for (size_t j = 0; j < splitting->n; j++) {
        groups[j] = j;
        for (size_t i = 0; i < j; i++) {
            const double decay = lesser(fabs(creal(schur->poles[i])), fabs(creal(schur->poles[j])));
            const size_t kept = fewer(groups[i], groups[j]);
            const size_t merged = groups[i] + groups[j] - kept;
            for (size_t k = 0;
                 k <= j && cabs(schur->poles[i] - schur->poles[j]) <= closeness * decay + floor;
                 k++)
                groups[k] = groups[k] == merged ? kept : groups[k];
        }
    }
}

/* Adds `share` of coordinate i's shape to coordinate j's. */
static void shear(Splitting *splitting, size_t i, size_t j, Wide share)
{
    for (size_t k = 0; k < splitting->n; k++) {
        splitting->block[k][j] += share * splitting->block[k][i];
        splitting->to[k][j] += share * splitting->to[k][i];
    }
    for (size_t k = 0; k < splitting->n; k++) {
        splitting->block[i][k] -= share * splitting->block[j][k];
        splitting->from[i][k] -= share * splitting->from[j][k];
    }
}

/* Makes block[i][j] zero, by the smaller root of a quadratic. Returns the size of that shear. */
static long double eliminate(Splitting *splitting, size_t i, size_t j)
{
    Wide(*block)[N] = splitting->block;
    if (splitting->groups[i] == splitting->groups[j] || block[i][j] == 0)
        return 0;
    const Wide gap = block[j][j] - block[i][i];
    const Wide product = 4 * block[i][j] * block[j][i];
    Wide root =
        size_of(product) > NEGLIGIBLE * size_of(gap * gap) ? csqrtl(gap * gap + product) : gap;
    root *= size_of(gap + root) < size_of(gap - root) ? -1 : 1;
    const Wide share = 2 * block[i][j] / (gap + root);
    shear(splitting, i, j, share);
    block[i][j] = 0;
    return size_of(share);
}

/* Returns false if it does not converge. */
static bool part_modes(Splitting *splitting, const Schur *schur)
{
    const size_t n = splitting->n;
    for (size_t i = 0; i + 1 < n; i++)
        if (schur->opens_pair[i])
            eliminate(splitting, i + 1, i);
    for (int round = 0; round < ROUND_LIMIT; round++) {
        long double moved = 0;
        for (size_t j = 1; j < n; j++)
            for (size_t i = j; i-- > 0;)
                moved += eliminate(splitting, i, j);
        for (size_t j = 0; j < n; j++)
            for (size_t i = n - 1; i > j; i--)
                moved += eliminate(splitting, i, j);
        if (!(moved > NEGLIGIBLE))
            return moved <= NEGLIGIBLE;
    }
    return false;
}

/* Whether a volt in the circuit is a moderate number of volts in each mode. A current counts as
 * the voltage that it makes across its inductor, at that mode's rate. */
static bool keeps_digits(const Splitting *splitting, const double *inductances)
{
    for (size_t k = 0; k < splitting->n; k++) {
        long double shape = 0;
        long double weight = 0;
        for (size_t i = 0; i < splitting->n; i++) {
            const long double impedance = inductances[i] * size_of(splitting->block[k][k]);
            const long double to_volts = impedance > 0 ? impedance : 1;
            shape = fmaxl(shape, size_of(splitting->to[i][k]) * to_volts);
            weight = fmaxl(weight, size_of(splitting->from[k][i]) / to_volts);
        }
        if (!(shape * weight < MAGNIFICATION_LIMIT))
            return false;
    }
    return true;
}

/* The power t^k e^(−rate t) / k! never passes 1 / (Re rate)^k. With no decay, only exactly equal
 * poles share a mode, and their powers end by themselves. */
static size_t count_terms(const Mode *mode)
{
    const size_t size = mode->size;
    double complex power[2][N * N] = {{0}};
    if (!(creal(mode->rate) > 0))
        return size;
    for (size_t i = 0; i < size; i++)
        power[0][i * size + i] = 1;
    for (size_t terms = 1; terms <= CURVE_TERM_LIMIT; terms++) {
        double largest = 0;
        for (size_t i = 0; i < size * size; i++) {
            double complex sum = 0;
            for (size_t k = 0; k < size; k++)
                sum +=
                    power[(terms - 1) % 2][i - i % size + k] * mode->coupling[k * size + i % size];
            largest = greater(
                largest, cabs(power[terms % 2][i] = sum * cabs(mode->rate) / creal(mode->rate)));
        }
        if (largest < DBL_EPSILON)
            return terms;
    }
    return CURVE_TERM_LIMIT + 1;
}

static double complex mean_rate(const Splitting *splitting, const size_t *poles, size_t count,
                                double zero)
{
    Wide sum = 0;
    for (size_t i = 0; i < count; i++)
        sum -= splitting->block[poles[i]][poles[i]] / (long double)count;
    if (size_of(sum) <= zero)
        return 0;
    /* With no resistance a circuit rings for ever, whatever rounding says. */
    const bool is_lossless = fabsl(creall(sum)) < ROUNDING * fabsl(cimagl(sum));
    return CMPLX(is_lossless ? 0 : (double)creall(sum), (double)cimagl(sum));
}

static void add_mode(ModeList *modes, const Splitting *splitting, const size_t *poles, Mode mode)
{
    for (size_t k = 0; k < mode.size; k++) {
        const size_t coordinate = mode.first + (mode.rings ? 2 * k : k);
        for (size_t i = 0; i < splitting->n; i++) {
            AT(modes->to_state, i, coordinate) =
                (mode.rings ? 2 : 1) * creall(splitting->to[i][poles[k]]);
            AT(modes->from_state, coordinate, i) = creall(splitting->from[poles[k]][i]);
            if (mode.rings) {
                AT(modes->to_state, i, coordinate + 1) = -2 * cimagl(splitting->to[i][poles[k]]);
                AT(modes->from_state, coordinate + 1, i) = cimagl(splitting->from[poles[k]][i]);
            }
        }
    }
    if (mode.size > 1) {
        mode.coupling = memory_allocate(mode.size * mode.size, sizeof *mode.coupling);
        for (size_t i = 0; i < mode.size; i++)
            for (size_t j = 0; j < mode.size; j++)
                mode.coupling[i * mode.size + j] =
                    (double complex)(splitting->block[poles[i]][poles[j]] +
                                     (i == j ? mode.rate : 0)) /
                    rate_scale(mode.rate);
        mode.terms = count_terms(&mode);
    }
    modes->items[modes->count++] = mode;
}

/* Of each ringing mode and its mirror image, only one is kept. Returns false if they do not add up.
 */
static bool collect(ModeList *modes, const Splitting *splitting, double zero)
{
    const size_t n = splitting->n;
    size_t coordinates = 0;
    size_t terms = 0;
    modes->to_state = matrix_make(n, n);
    modes->from_state = matrix_make(n, n);
    for (size_t group = 0; group < n; group++) {
        size_t poles[N];
        Mode mode = {.first = coordinates, .terms = 1};
        for (size_t i = 0; i < n; i++)
            if (splitting->groups[i] == group)
                poles[mode.size++] = i;
        if (mode.size == 0)
            continue;
        mode.rate = mean_rate(splitting, poles, mode.size, zero);
        mode.rings =
            fabs(cimag(mode.rate)) > DBL_EPSILON * MAGNIFICATION_LIMIT * fabs(creal(mode.rate));
        if (!mode.rings)
            mode.rate = creal(mode.rate);
        if (cimag(mode.rate) < 0)
            continue;
        if ((coordinates += mode.size * (mode.rings ? 2 : 1)) > n)
            return false;
        add_mode(modes, splitting, poles, mode);
        terms += modes->items[modes->count - 1].terms;
    }
    return coordinates == n && terms <= CURVE_TERM_LIMIT;
}

bool modes_find(const Equations *equations, bool has_zero, ModeList *modes)
{
    const Matrix a = equations->slopes;
    static const double closenesses[] = {1e-9, 1e-4, 3e-3, 0.03, 0.1, 0.25};
    Schur schur = {0};
    Splitting splitting;
    *modes = (ModeList){.count = 0};
    if (a.rows == 0)
        return true;
    if (!find_schur(a, &schur))
        return false;

    /* The fewer poles share a mode, the quicker it is to follow. If no grouping keeps the digits,
     * the shapes are lopsided for another reason, such as a high gain, and the widest that works is
     * taken. */
    for (int strict = 1; strict >= 0; strict--) {
        for (size_t i = 0; i < COUNT_OF(closenesses); i++) {
            const double floor = has_zero || i > 0 ? 100 * DBL_EPSILON * schur.fastest : 0;
            begin(&splitting, a, &schur);
            group_poles(&splitting, &schur,
                        strict ? closenesses[i] : closenesses[COUNT_OF(closenesses) - 1 - i],
                        strict || has_zero ? floor : 0);
            if (part_modes(&splitting, &schur) &&
                (!strict || keeps_digits(&splitting, equations->inductances)) &&
                collect(modes, &splitting, has_zero ? (double)ROUNDING * schur.fastest : 0))
                return true;
            modes_free(modes);
        }
    }
    return false;
}

void modes_free(ModeList *modes)
{
    for (size_t i = 0; i < modes->count; i++)
        free(modes->items[i].coupling);
    free(modes->to_state.items);
    free(modes->from_state.items);
    modes->to_state.items = modes->from_state.items = NULL;
    modes->count = 0;
}
