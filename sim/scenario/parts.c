/* A scenario's "circuit": a list of parts, such as "R1 pwm out 10k". */
#include "scenario/sections.h"

#define FORM                                                                                      \
    "write a part like \"R1 pwm out 10k\", with R, C, L or V; or an op-amp like \"U1 plus minus " \
    "out\""

static bool read_name(const Field *field, Slice word, char *name)
{
    for (const char *at = word.at; at < word.end; at++)
        if (!is_letter(*at) && !is_digit(*at) && *at != '_')
            return FIELD_FAIL(field, "\"%.*s\" is no name; use letters, digits and _",
                              SLICE_ARGS(word));
    if (slice_is_empty(word))
        return FIELD_FAIL(field, "something is missing; " FORM);
    if (slice_length(word) >= NAME_SIZE)
        return FIELD_FAIL(field, "\"%.*s\" is too long a name; use %d letters at most",
                          SLICE_ARGS(word), NAME_SIZE - 1);
    snprintf(name, NAME_SIZE, "%.*s", SLICE_ARGS(word));
    return true;
}

static bool read_node(const Field *field, Slice word, Circuit *circuit, uint8_t *node)
{
    char name[NAME_SIZE];
    if (!read_name(field, word, name))
        return false;
    *node = slice_is(word, "gnd") ? GROUND_NODE : (uint8_t)circuit_node(circuit, name);
    return *node < NODE_LIMIT - 1 ||
           FIELD_FAIL(field, "the circuit has over %d nodes, which is the limit", NODE_LIMIT - 2);
}

static bool check_kind(const Field *field, const Part *part)
{
    static const char *const nonlinear[] = {"Da diode", "Qa transistor", "Ma MOSFET",
                                            "Ja JFET",  "Sa switch",     "Xa subcircuit"};
    for (size_t i = 0; i < COUNT_OF(nonlinear); i++)
        if ((int)part->kind == nonlinear[i][0])
            return FIELD_FAIL(field,
                              "%s is %s, but the circuit must be linear; leave it out, write a "
                              "netlist with -o circuit.cir, and add it there for ngspice",
                              part->name, nonlinear[i] + 1);
    return strchr("RCLVU", (int)part->kind) ||
           FIELD_FAIL(field, "the first letter of %s names no kind of part; " FORM, part->name);
}

static bool read_part(const Field *field, Circuit *circuit)
{
    if (!cJSON_IsString(field->value))
        return FIELD_FAIL(field, "this must be text; " FORM);
    Slice rest = slice_of(field->value->valuestring);
    Part *part = &circuit->parts[circuit->part_count];
    if (!read_name(field, slice_word(&rest), part->name))
        return false;
    part->kind = (PartKind)(is_letter(part->name[0]) ? part->name[0] & ~0x20 : '?');
    for (const Part *other = circuit->parts; other < part; other++)
        if (slice_is(slice_of(other->name), part->name))
            return FIELD_FAIL(field, "there are two parts called %s; rename one", part->name);
    if (!check_kind(field, part))
        return false;
    for (size_t i = 0; i < (part->kind == OP_AMP ? 3 : 2); i++)
        if (!read_node(field, slice_word(&rest), circuit, &part->nodes[i]))
            return false;
    if (part->nodes[0] == part->nodes[1])
        return FIELD_FAIL(field, "%s has node \"%s\" on both %s; connect one elsewhere", part->name,
                          circuit->node_names[part->nodes[0]],
                          part->kind == OP_AMP ? "inputs" : "ends");
    circuit->part_count++;

    rest = slice_trim(rest);
    if (slice_is_empty(rest) != (part->kind == OP_AMP))
        return FIELD_FAIL(field, "%s has %s value; " FORM, part->name,
                          part->kind == OP_AMP ? "a" : "no");
    Field value = *field;
    value.value = &(cJSON){
        .type = cJSON_String, .valuestring = (char *)rest.at, .valueint = field->value->valueint};
    return part->kind == OP_AMP ||
           field_quantity(&value, part_unit(part->kind), part_range(part->kind), &part->value);
}

static bool has_node(const Circuit *circuit, const char *name)
{
    Circuit trial = *circuit;
    return circuit_node(&trial, name) < circuit->node_count;
}

static bool fail_without_node(const Field *field, const Circuit *circuit, const char *name,
                              const char *role)
{
    error_set(field->error, "no part is connected to \"%.40s\", which is %s; the nodes are ", name,
              role);
    for (size_t node = 0; node < circuit->node_count; node++)
        error_append(field->error, "%s%s", list_separator(node, circuit->node_count, " and "),
                     circuit->node_names[node]);
    field_locate(field);
    return false;
}

/* The nodes D0 to D13 and A0 to A7 are the board's pins. The first of the circuit's is the one that
 * is watched, which "pwm" also names. */
static bool connect_board(const Field *list, Scenario *scenario)
{
    Circuit *circuit = &scenario->circuit;
    Firmware *firmware = scenario->firmware;
    bool is_connected = has_node(circuit, "pwm");
    firmware->has_circuit = true;
    circuit->pins[0].node = is_connected ? (uint8_t)circuit_node(circuit, "pwm") : 0;
    for (size_t node = 1; node < circuit->node_count; node++) {
        size_t pin;
        if (!is_letter(circuit->node_names[node][0]) ||
            !uno_pin_parse(slice_of(circuit->node_names[node]), &pin) || pin == UNO_AREF)
            continue;
        if (firmware->pins[0].number == FIRMWARE_NO_PIN && !is_connected && pin < UNO_FIRST_ANALOG)
            firmware->pins[0].number = pin;
        const bool is_watched = pin == firmware->pins[0].number;
        if (is_watched && is_connected)
            return FIELD_FAIL(list, "\"pwm\" and \"%s\" are the same pin; use one name",
                              circuit->node_names[node]);
        if (!is_watched && circuit->pin_count == PIN_LIMIT)
            return FIELD_FAIL(list, "it is connected to over %d pins, which is the limit",
                              PIN_LIMIT);
        const size_t index = is_watched ? 0 : circuit->pin_count++;
        circuit->pins[index] = circuit->pins[0];
        circuit->pins[index].node = (uint8_t)node;
        firmware->pins[index].number = pin;
        is_connected |= is_watched;
    }
    if (!is_connected && circuit->pin_count == 1)
        return fail_without_node(list, circuit, "pwm",
                                 "the pin, if no node is called D0 to D13 or A0 to A7");
    if (!is_connected)
        circuit->pins[0].node = (uint8_t)circuit_node(circuit, "pwm");
    return true;
}

static bool connect_sources(const Field *root, const Field *list, Circuit *circuit)
{
    const cJSON *sources = field_member(root, "sources").value;
    for (size_t k = 0; k < circuit->pin_count; k++) {
        const char *name = sources ? cJSON_GetArrayItem(sources, (int)k)->string : "pwm";
        if (!has_node(circuit, name) || circuit_node(circuit, name) == GROUND_NODE)
            return fail_without_node(list, circuit, name, "a source's pin");
        circuit->pins[k].node = (uint8_t)circuit_node(circuit, name);
        for (size_t other = 0; other < k; other++)
            if (circuit->pins[other].node == circuit->pins[k].node)
                return FIELD_FAIL(MEMBER(root, "sources"),
                                  "two of them drive \"%s\"; give each a node of its own", name);
    }
    return true;
}

/* A node with one connection is nearly always a slip in its name. */
static bool check_loose_ends(const Field *list, const Circuit *circuit)
{
    size_t connections[NODE_LIMIT] = {[GROUND_NODE] = 2};
    connections[circuit->output]++;
    for (size_t k = 0; k < circuit->pin_count; k++)
        connections[circuit->pins[k].node]++;
    for (const Part *part = circuit->parts; part < circuit->parts + circuit->part_count; part++)
        for (size_t i = 0; i < COUNT_OF(part->nodes); i++)
            connections[part->nodes[i]]++;
    for (Field item = field_first(list); item.value; item = field_next(&item)) {
        const Part *part = &circuit->parts[item.index];
        for (size_t i = 0; i < COUNT_OF(part->nodes); i++)
            if (connections[part->nodes[i]] < 2)
                return FIELD_FAIL(&item,
                                  "node \"%s\" leads nowhere, since only %s is connected to it; "
                                  "check its spelling",
                                  circuit->node_names[part->nodes[i]], part->name);
    }
    return true;
}

static bool check_op_amps(const Field *list, const Circuit *circuit)
{
    double resistances[PIN_LIMIT];
    for (size_t k = 0; k < circuit->pin_count; k++)
        resistances[k] = lesser(circuit->pins[k].r_high, circuit->pins[k].r_low);
    const Part *latch = equations_find_latch(circuit, resistances);
    return !latch || FIELD_FAIL(list,
                                "%s has more feedback to its + input than to its \u2212 input, so "
                                "it is unstable; its nodes go in the order plus, minus, output",
                                latch->name);
}

bool read_parts(const Field *root, Scenario *scenario)
{
    static const char *const rivals[] = {"filter", "load", "device"};
    const Field list = field_member(root, "circuit");
    Circuit *circuit = &scenario->circuit;
    for (size_t i = 0; i < COUNT_OF(rivals); i++) {
        const Field rival = field_member(root, rivals[i]);
        if (rival.value && !(cJSON_IsObject(rival.value) && !rival.value->child))
            return FIELD_FAIL(&rival, "\"circuit\" takes the place of this; remove one, or change "
                                      "a part with --set circuit.R1=22k");
    }
    if (!field_list(&list, "[\"R1 pwm out 10k\", \"C1 out 0 100n\"]"))
        return false;
    size_t stores = 0;
    for (Field item = field_first(&list); item.value; item = field_next(&item)) {
        if (circuit->part_count == PART_LIMIT)
            return FIELD_FAIL(&list, "it has %d parts, and the limit is %d",
                              cJSON_GetArraySize(list.value), PART_LIMIT);
        if (!read_part(&item, circuit))
            return false;
        if ((stores += part_is_store(&circuit->parts[item.index])) > STORE_LIMIT)
            return FIELD_FAIL(
                &item, "the circuit has over %d capacitors and inductors, which is the limit",
                STORE_LIMIT);
    }

    char *probe = text_copy("out");
    bool fine =
        field_text(MEMBER(root, "probe"), &probe) &&
        (has_node(circuit, probe) ||
         fail_without_node(&list, circuit, probe, "the output unless \"probe\" names another"));
    circuit->output = fine ? (uint8_t)circuit_node(circuit, probe) : 0;
    free(probe);
    return fine &&
           (scenario->firmware ? connect_board(&list, scenario)
                               : connect_sources(root, &list, circuit)) &&
           check_loose_ends(&list, circuit) && check_op_amps(&list, circuit);
}
