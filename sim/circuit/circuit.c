#include "circuit/circuit.h"

Circuit circuit_make(void)
{
    return (Circuit){.pins = {{.high = 5, .duty = 0.5}},
                     .pin_count = 1,
                     .load = INFINITY,
                     .node_names = {"0"},
                     .node_count = 1,
                     .dc_gain = 1};
}

size_t circuit_node(Circuit *circuit, const char *name)
{
    size_t node = 0;
    while (node < circuit->node_count && !slice_is(slice_of(circuit->node_names[node]), name))
        node++;
    if (node == circuit->node_count && node < NODE_LIMIT)
        memcpy(circuit->node_names[circuit->node_count++], name,
               fewer(strlen(name) + 1, NAME_SIZE - 1));
    return node;
}

/* Its name is the letter and the stage's number, as in "n2". */
static uint8_t add_node(Circuit *circuit, char letter, size_t stage)
{
    memcpy(circuit->node_names[circuit->node_count], (char[]){letter, (char)('1' + stage), '\0'},
           3);
    return (uint8_t)circuit->node_count++;
}

static void add_part(Circuit *circuit, Part part, size_t stage, char suffix)
{
    memcpy(part.name, (char[]){(char)part.kind, (char)('1' + stage), suffix, '\0'}, 4);
    circuit->parts[circuit->part_count++] = part;
}

/* Returns the stage's output. */
static uint8_t add_stage(Circuit *circuit, size_t index, uint8_t in)
{
    const Stage *stage = &circuit->stages[index];
    const uint8_t node = add_node(circuit, 'n', index);
    const bool has_middle =
        stage->kind == STAGE_SALLEN_KEY || (stage->kind == STAGE_LC && stage->r > 0);
    const uint8_t middle = has_middle ? add_node(circuit, 'm', index) : in;
    const uint8_t out =
        stage->buffered || stage->kind == STAGE_SALLEN_KEY ? add_node(circuit, 'b', index) : node;

    switch (stage->kind) {
    case STAGE_RC:
        add_part(circuit, (Part){RESISTOR, {in, node}, .value = stage->r}, index, 0);
        add_part(circuit, (Part){CAPACITOR, {node, GROUND_NODE}, .value = stage->c}, index, 0);
        break;
    case STAGE_CR:
        add_part(circuit, (Part){CAPACITOR, {in, node}, .value = stage->c}, index, 0);
        add_part(circuit, (Part){RESISTOR, {node, GROUND_NODE}, .value = stage->r}, index, 0);
        break;
    case STAGE_LC:
        if (has_middle)
            add_part(circuit, (Part){RESISTOR, {in, middle}, .value = stage->r}, index, 0);
        add_part(circuit, (Part){INDUCTOR, {middle, node}, .value = stage->l}, index, 0);
        add_part(circuit, (Part){CAPACITOR, {node, GROUND_NODE}, .value = stage->c}, index, 0);
        break;
    case STAGE_SALLEN_KEY:
        add_part(circuit, (Part){RESISTOR, {in, middle}, .value = stage->r}, index, 'a');
        add_part(circuit, (Part){RESISTOR, {middle, node}, .value = stage->r2}, index, 'b');
        add_part(circuit, (Part){CAPACITOR, {middle, out}, .value = stage->c}, index, 'a');
        add_part(circuit, (Part){CAPACITOR, {node, GROUND_NODE}, .value = stage->c2}, index, 'b');
        break;
    }
    if (out != node)
        add_part(circuit, (Part){OP_AMP, {node, out, out}, .value = 0}, index, 0);
    return out;
}

void circuit_build_filter(Circuit *circuit)
{
    if (circuit->stage_count == 0)
        return;
    circuit->part_count = 0;
    circuit->node_count = 1;
    circuit->output = circuit->pins[0].node = (uint8_t)circuit_node(circuit, "pwm");
    for (size_t i = 0; i < circuit->stage_count; i++)
        circuit->output = circuit->stage_outputs[i] = add_stage(circuit, i, circuit->output);
    memcpy(circuit->node_names[circuit->output], "out", sizeof "out");
    if (isfinite(circuit->load))
        circuit->parts[circuit->part_count++] =
            (Part){RESISTOR, {circuit->output, GROUND_NODE}, "Rload", circuit->load};
}

double *circuit_value(Circuit *circuit, size_t index, PartKind *kind, Label *name)
{
    for (Part *part = circuit->parts;
         circuit->stage_count == 0 && part < circuit->parts + circuit->part_count; part++) {
        if (part->kind != OP_AMP && index-- == 0) {
            *kind = part->kind;
            *name = label_format("%s", part->name);
            return &part->value;
        }
    }
    for (size_t i = 0; i < circuit->stage_count; i++) {
        static const PartKind kinds[] = {RESISTOR, RESISTOR, INDUCTOR, CAPACITOR, CAPACITOR};
        static const char *const suffixes[] = {"a", "b", "", "a", "b"};
        Stage *stage = &circuit->stages[i];
        double *values[] = {&stage->r, &stage->r2, &stage->l, &stage->c, &stage->c2};
        for (size_t k = 0; k < COUNT_OF(values); k++) {
            if (*values[k] > 0 && index-- == 0) {
                *kind = kinds[k];
                *name = label_format("%c%zu%s", kinds[k], i + 1,
                                     stage->kind == STAGE_SALLEN_KEY ? suffixes[k] : "");
                return values[k];
            }
        }
    }
    return NULL;
}

void circuit_scale(Circuit *circuit, PartKind kind, double factor)
{
    PartKind own;
    Label name;
    double *value;
    for (size_t i = 0; (value = circuit_value(circuit, i, &own, &name)); i++)
        *value *= own == kind ? factor : 1;
}

bool circuit_is_ladder(const Circuit *circuit)
{
    for (size_t i = 0; i < circuit->stage_count; i++)
        if (circuit->stages[i].kind != STAGE_RC || circuit->stages[i].buffered)
            return false;
    return circuit->stage_count > 0 && circuit->pins[0].r_high == circuit->pins[0].r_low;
}

Unit part_unit(PartKind kind)
{
    if (kind == RESISTOR)
        return UNIT_OHM;
    if (kind == CAPACITOR)
        return UNIT_FARAD;
    return kind == INDUCTOR ? UNIT_HENRY : UNIT_VOLT;
}

Label stage_label(const Stage *stage)
{
    const Label r = quantity_brief(stage->r, UNIT_OHM);
    const Label c = quantity_brief(stage->c, UNIT_FARAD);
    const char *buffer = stage->buffered ? ", buffered" : "";
    if (stage->kind == STAGE_SALLEN_KEY)
        return label_format("Sallen-Key of R1 %s, R2 %s, C1 %s, C2 %s", r.text,
                            quantity_brief(stage->r2, UNIT_OHM).text, c.text,
                            quantity_brief(stage->c2, UNIT_FARAD).text);
    if (stage->kind == STAGE_LC)
        return label_format("%s%s%s and %s%s", stage->r > 0 ? r.text : "", stage->r > 0 ? ", " : "",
                            quantity_brief(stage->l, UNIT_HENRY).text, c.text, buffer);
    if (stage->kind == STAGE_CR)
        return label_format("%s in series and %s to ground%s", c.text, r.text, buffer);
    return label_format("%s and %s%s", r.text, c.text, buffer);
}
