/* Modified nodal analysis. Each store stands in as a source: a capacitor as one of voltage and an
 * inductor as one of current. The resistive circuit that is left gives the capacitor's current and
 * the inductor's voltage, which are C and L times the slopes of the state. */
#include "circuit/equations.h"

/* With values near 1, a pivot is either near 1 or rounding. */
#define STRUCTURAL_ZERO 1e-9

/* A store that others fix is DEPENDENT, and stands in as the opposite kind of source. */
typedef enum { AS_RESISTOR, AS_STATE, AS_DEPENDENT } StoreRole;

/* The unknowns are the nodes' voltages, and then the current through each pin and each part that is
 * not a resistor. The right-hand sides are for the states, the inputs and the dependent stores. */
typedef struct {
    const Circuit *circuit;
    const double *resistances;
    size_t unknowns, inputs, stores, states;
    const Part *parts[STORE_LIMIT];
    StoreRole roles[STORE_LIMIT];
    size_t branches[STORE_LIMIT], columns[STORE_LIMIT];
    const Part *opened; /* an op-amp whose output is held at the last input instead; or NULL */
} Nodal;

static Nodal nodal_make(const Circuit *circuit, const double *resistances, StoreRole role)
{
    Nodal nodal = {circuit, resistances, circuit->node_count + circuit->pin_count,
                   .inputs = circuit->pin_count + 1};
    for (const Part *part = circuit->parts; part < circuit->parts + circuit->part_count; part++) {
        if (part_is_store(part)) {
            nodal.parts[nodal.stores] = part;
            nodal.roles[nodal.stores] = role;
            nodal.branches[nodal.stores++] = nodal.unknowns;
        }
        nodal.unknowns += part->kind != RESISTOR;
    }
    return nodal;
}

static void number_columns(Nodal *nodal)
{
    nodal->states = 0;
    for (size_t k = 0; k < nodal->stores; k++)
        if (nodal->roles[k] == AS_STATE)
            nodal->columns[k] = nodal->states++;
    for (size_t k = 0, next = nodal->states + nodal->inputs; k < nodal->stores; k++)
        if (nodal->roles[k] != AS_STATE)
            nodal->columns[k] = next++;
}

/* Adds `size` × (v[plus] − v[minus]) to an equation. */
static void add_difference(Matrix matrix, size_t row, const uint8_t *nodes, long double size)
{
    AT(matrix, row, nodes[0]) += size;
    AT(matrix, row, nodes[1]) -= size;
}

/* Values with no ratio between them, which stand in for the real ones where only the wiring
 * matters. */
static long double unrelated_value(size_t index)
{
    return 1 + 0.1 * sqrt(PI + (double)index);
}

static void stamp_pins(const Nodal *nodal, Matrix matrix, bool wiring_only)
{
    for (size_t k = 0; k < nodal->circuit->pin_count; k++) {
        const size_t row = nodal->circuit->node_count + k;
        const size_t node = nodal->circuit->pins[k].node;
        const double ohms = nodal->resistances[k];
        AT(matrix, node, row) -= 1;
        AT(matrix, row, row) =
            isinf(ohms) || (wiring_only && ohms > 0) ? unrelated_value(PART_LIMIT + k) : ohms;
        AT(matrix, row, node) = AT(matrix, row, nodal->unknowns + nodal->states + k) = !isinf(ohms);
    }
}

static void stamp_store(const Nodal *nodal, Matrix matrix, size_t k)
{
    const size_t row = nodal->branches[k];
    const bool is_voltage = (nodal->parts[k]->kind == CAPACITOR) == (nodal->roles[k] == AS_STATE);
    AT(matrix, row, nodal->unknowns + nodal->columns[k]) = 1;
    if (is_voltage || nodal->roles[k] == AS_RESISTOR)
        add_difference(matrix, row, nodal->parts[k]->nodes, 1);
    if (!is_voltage || nodal->roles[k] == AS_RESISTOR)
        AT(matrix, row, row) =
            nodal->roles[k] == AS_RESISTOR ? -unrelated_value(PART_LIMIT + PIN_LIMIT + k) : 1;
}

/* A node's row says that the currents out of it add up to nothing. */
static Matrix stamp(Nodal *nodal, bool wiring_only)
{
    const Circuit *circuit = nodal->circuit;
    number_columns(nodal);
    const Matrix matrix =
        matrix_make(nodal->unknowns, nodal->unknowns + nodal->stores + nodal->inputs);
    const size_t constant = nodal->unknowns + nodal->states + nodal->inputs - 1;
    size_t row = circuit->node_count + circuit->pin_count;

    stamp_pins(nodal, matrix, wiring_only);
    for (size_t i = 0; i < circuit->part_count; i++) {
        const Part *part = &circuit->parts[i];
        if (part->kind == RESISTOR) {
            const long double conductance = 1 / (wiring_only ? unrelated_value(i) : part->value);
            add_difference(matrix, part->nodes[0], part->nodes, conductance);
            add_difference(matrix, part->nodes[1], part->nodes, -conductance);
            continue;
        }
        AT(matrix, part->nodes[part->kind == OP_AMP ? 2 : 0], row) += 1;
        AT(matrix, part->kind == OP_AMP ? GROUND_NODE : part->nodes[1], row) -= 1;
        if (part == nodal->opened) {
            AT(matrix, row, part->nodes[2]) = AT(matrix, row, constant) = 1;
        } else if (!part_is_store(part)) { /* an ideal op-amp keeps its inputs 0 V apart */
            add_difference(matrix, row, part->nodes, 1);
            AT(matrix, row, constant) = part->kind == SUPPLY && !nodal->opened ? part->value : 0;
        }
        row++;
    }
    for (size_t k = 0; k < nodal->stores; k++)
        stamp_store(nodal, matrix, k);

    for (size_t j = 0; j < matrix.columns; j++)
        AT(matrix, GROUND_NODE, j) = j == GROUND_NODE;
    return matrix;
}

static bool wiring_is_solvable(Nodal *nodal)
{
    const Matrix matrix = stamp(nodal, true);
    const bool solvable = matrix_solve(matrix, STRUCTURAL_ZERO);
    free(matrix.items);
    return solvable;
}

bool equations_have_dc(const Circuit *circuit, const double *resistances)
{
    Nodal nodal = nodal_make(circuit, resistances, AS_DEPENDENT);
    return wiring_is_solvable(&nodal);
}

static size_t group_of(const uint8_t *groups, size_t node)
{
    while (groups[node] != node)
        node = groups[node];
    return node;
}

/* Returns false if they were joined already. */
static bool join(uint8_t *groups, size_t a, size_t b)
{
    a = group_of(groups, a);
    b = group_of(groups, b);
    groups[a] = (uint8_t)b;
    return a != b;
}

static bool explain_wiring(const Nodal *nodal, Error *error)
{
    const Circuit *circuit = nodal->circuit;
    const Part *op_amp = NULL;
    uint8_t groups[NODE_LIMIT];
    for (size_t node = 0; node < NODE_LIMIT; node++)
        groups[node] = (uint8_t)node;
    for (size_t k = 0; k < circuit->pin_count; k++)
        if (nodal->resistances[k] == 0)
            join(groups, circuit->pins[k].node, GROUND_NODE);
    for (const Part *part = circuit->parts; part < circuit->parts + circuit->part_count; part++) {
        op_amp = part->kind == OP_AMP ? part : op_amp;
        if ((part->kind == SUPPLY && !join(groups, part->nodes[0], part->nodes[1])) ||
            (part->kind == OP_AMP && !join(groups, part->nodes[2], GROUND_NODE)))
            return FAIL(error,
                        "%s makes a loop of voltage sources, with a pin, a supply or an op-amp's "
                        "output; put a resistor in it",
                        part->name);
    }

    for (size_t k = 0; k < circuit->pin_count; k++)
        if (isfinite(nodal->resistances[k]))
            join(groups, circuit->pins[k].node, GROUND_NODE);
    for (const Part *part = circuit->parts; part < circuit->parts + circuit->part_count; part++)
        if (part->kind != OP_AMP)
            join(groups, part->nodes[0], part->nodes[1]);
    for (size_t node = 0; node < circuit->node_count; node++)
        if (group_of(groups, node) != group_of(groups, GROUND_NODE))
            return FAIL(error,
                        "node \"%s\" floats, since no path leads from it to ground; connect it, as "
                        "with a pull-up resistor",
                        circuit->node_names[node]);
    return FAIL(error,
                "%s has no feedback that sets its output; connect the output to its \u2212 input, "
                "directly or through parts",
                op_amp ? op_amp->name : "an op-amp");
}

/* Makes each store a state if the circuit stays solvable, and otherwise dependent. */
static bool choose_states(Nodal *nodal, Error *error)
{
    if (wiring_is_solvable(nodal))
        return true;
    *nodal = nodal_make(nodal->circuit, nodal->resistances, AS_RESISTOR);
    if (!wiring_is_solvable(nodal))
        return explain_wiring(nodal, error);
    for (size_t k = 0; k < nodal->stores; k++) {
        nodal->roles[k] = AS_STATE;
        if (!wiring_is_solvable(nodal))
            nodal->roles[k] = AS_DEPENDENT;
    }
    return true;
}

/* A store's voltage or its current, for one right-hand side of the solved equations. */
static long double store_reading(const Nodal *nodal, Matrix solved, size_t k, bool voltage,
                                 size_t column)
{
    const uint8_t *nodes = nodal->parts[k]->nodes;
    column += nodal->unknowns;
    return voltage ? AT(solved, nodes[0], column) - AT(solved, nodes[1], column)
                   : AT(solved, nodal->branches[k], column);
}

static Matrix read_probes(const Nodal *nodal, Matrix solved)
{
    const size_t nodes = nodal->circuit->node_count;
    const Matrix probes = matrix_make(nodes + nodal->stores + 1, nodal->stores + nodal->inputs);
    for (size_t j = 0; j < probes.columns; j++) {
        for (size_t node = 0; node < nodes; node++)
            AT(probes, node, j) = AT(solved, node, nodal->unknowns + j);
        for (size_t k = 0; k < nodal->stores; k++)
            AT(probes, nodes + k, j) =
                store_reading(nodal, solved, k, nodal->parts[k]->kind == CAPACITOR, j);
        AT(probes, nodes + nodal->stores, j) = AT(solved, nodes, nodal->unknowns + j);
    }
    return probes;
}

/* A dependent store's source is its value times the slope of what fixes it. Moving that to the left
 * gives  M x' = F x + G u + H u'.  This returns [M | F G | H | R], where R gives M x from the
 * stores. */
static Matrix gather_slopes(const Nodal *nodal, Matrix solved, Matrix probes)
{
    const size_t n = nodal->states;
    const size_t known = n + nodal->inputs;
    const Matrix slopes = matrix_make(n, n + known + nodal->inputs + nodal->stores);
    for (size_t k = 0; k < nodal->stores; k++) {
        const size_t row = nodal->columns[k];
        const bool voltage = nodal->parts[k]->kind == INDUCTOR;
        if (nodal->roles[k] != AS_STATE)
            continue;
        AT(slopes, row, row) = AT(slopes, row, n + known + nodal->inputs + k) =
            nodal->parts[k]->value;
        for (size_t j = 0; j < known; j++)
            AT(slopes, row, n + j) = store_reading(nodal, solved, k, voltage, j);
        for (size_t d = 0; d < nodal->stores; d++) {
            if (nodal->roles[d] == AS_STATE)
                continue;
            const long double share = store_reading(nodal, solved, k, voltage, nodal->columns[d]) *
                                      nodal->parts[d]->value;
            for (size_t j = 0; j < known; j++)
                AT(slopes, row, j < n ? j : known + j) +=
                    (j < n ? -share : share) * AT(probes, nodal->circuit->node_count + d, j);
            AT(slopes, row, n + known + nodal->inputs + d) = -share;
        }
    }
    return slopes;
}

/* The stores jump by M⁻¹H times a step of the inputs, so the state is taken without that part. This
 * gives every right-hand side of the nodal equations in terms of that state and the inputs. */
static Matrix sources_from_state(const Nodal *nodal, Matrix solved_slopes, Matrix probes,
                                 Equations *equations)
{
    const size_t n = nodal->states;
    const size_t known = n + nodal->inputs;
    const Matrix sources = matrix_make(nodal->stores + nodal->inputs, known);
    for (size_t i = 0; i < known; i++)
        for (size_t j = 0; j < known; j++)
            AT(sources, i, j) = i < n && j >= n ? AT(solved_slopes, i, known + j) : i == j;

    const Matrix plain = matrix_part(solved_slopes, 0, n, n, known);
    equations->slopes = matrix_product(plain, sources);
    free(plain.items);
    for (size_t d = 0; d < nodal->stores; d++)
        for (size_t i = 0; i < n && nodal->roles[d] != AS_STATE; i++)
            for (size_t j = 0; j < known; j++)
                AT(sources, nodal->columns[d], j) += nodal->parts[d]->value *
                                                     AT(probes, nodal->circuit->node_count + d, i) *
                                                     AT(equations->slopes, i, j);
    return sources;
}

/* An op-amp can turn a dependent store's current, which is an impulse at each edge, into a voltage.
 */
static const Part *find_differentiator(const Nodal *nodal, Matrix probes, Matrix sources)
{
    const size_t nodes = nodal->circuit->node_count;
    for (size_t d = 0; d < nodal->stores; d++) {
        if (nodal->roles[d] == AS_STATE)
            continue;
        long double jump = 0;
        for (size_t pin = 0; pin < nodal->circuit->pin_count; pin++) {
            long double sum = 0;
            for (size_t j = 0; j < nodal->states + nodal->inputs; j++)
                sum += AT(probes, nodes + d, j) * AT(sources, j, nodal->states + pin);
            jump += fabsl(sum);
        }
        bool feeds_another = false;
        for (size_t other = 0; other < nodal->stores; other++)
            feeds_another |= nodal->roles[other] != AS_STATE &&
                             fabsl(AT(probes, nodes + other, nodal->columns[d])) > STRUCTURAL_ZERO;
        const bool is_seen =
            fabsl(AT(probes, nodal->circuit->output, nodal->columns[d])) > STRUCTURAL_ZERO;
        if (feeds_another || (is_seen && jump > STRUCTURAL_ZERO))
            return nodal->parts[d];
    }
    return NULL;
}

#define NO_SOLUTION \
    "with these values its feedback cancels, and it has no one solution; change a resistor"

bool equations_make(const Circuit *circuit, const double *resistances, Equations *equations,
                    Error *error)
{
    Nodal nodal = nodal_make(circuit, resistances, AS_STATE);
    *equations = (Equations){0};
    if (!choose_states(&nodal, error))
        return false;
    const Matrix solved = stamp(&nodal, false);
    bool fine = matrix_solve(solved, 0);
    const Matrix probes = read_probes(&nodal, solved);
    const Matrix slopes = gather_slopes(&nodal, solved, probes);
    fine = (fine && matrix_solve(slopes, 0)) || FAIL(error, NO_SOLUTION);

    const Matrix sources = sources_from_state(&nodal, slopes, probes, equations);
    const Part *differentiator = fine ? find_differentiator(&nodal, probes, sources) : NULL;
    if (differentiator)
        fine = FAIL(error,
                    "%s makes an ideal differentiator, whose output is infinite at each edge; put "
                    "a resistor in series with it",
                    differentiator->name);
    equations->probes = matrix_product(probes, sources);
    equations->from_stores =
        matrix_part(slopes, 0, nodal.states, slopes.columns - nodal.stores, nodal.stores);

    for (size_t k = 0; k < nodal.stores; k++)
        if (nodal.roles[k] == AS_STATE && nodal.parts[k]->kind == INDUCTOR)
            equations->inductances[nodal.columns[k]] = nodal.parts[k]->value;
    free(sources.items);
    free(slopes.items);
    free(probes.items);
    free(solved.items);
    if (!fine)
        equations_free(equations);
    return fine;
}

void equations_free(Equations *equations)
{
    free(equations->slopes.items);
    free(equations->probes.items);
    free(equations->from_stores.items);
    *equations = (Equations){0};
}

const Part *equations_find_latch(const Circuit *circuit, const double *resistances)
{
    Nodal nodal = nodal_make(circuit, resistances, AS_STATE);
    for (nodal.opened = circuit->parts; nodal.opened < circuit->parts + circuit->part_count;
         nodal.opened++) {
        if (nodal.opened->kind != OP_AMP || !wiring_is_solvable(&nodal))
            continue;
        const Matrix matrix = stamp(&nodal, false);
        const size_t column = nodal.unknowns + nodal.states + nodal.inputs - 1;
        const bool latches =
            matrix_solve(matrix, 0) && AT(matrix, nodal.opened->nodes[0], column) -
                                               AT(matrix, nodal.opened->nodes[1], column) >
                                           STRUCTURAL_ZERO;
        free(matrix.items);
        if (latches)
            return nodal.opened;
    }
    return NULL;
}
