/* A scenario's "filter" and "load". */
#include "base/preferred.h"
#include "scenario/save.h"
#include "scenario/sections.h"

/* A trace or firmware given alone begins with this. */
#define DEFAULT_STAGE ((Stage){.r = 10e3, .c = 1e-6})

static const char *const type_names[] = {[STAGE_RC] = "rc",
                                         [STAGE_LC] = "lc",
                                         [STAGE_CR] = "cr",
                                         [STAGE_SALLEN_KEY] = "sallen-key",
                                         NULL};

typedef struct {
    const char *key;
    PartKind kind;
    size_t offset;
    const char *example; /* NULL if it may be left out, or be 0 */
} StageValue;

/* clang-format off */
static const StageValue stage_values[][4] = {
    [STAGE_RC] = {{"r", RESISTOR, offsetof(Stage, r), "\"10k\", or give --r 10k"},
                  {"c", CAPACITOR, offsetof(Stage, c), "\"100nF\", or give --c 100nF"}},
    [STAGE_LC] = {{"l", INDUCTOR, offsetof(Stage, l), "\"22uH\""},
                  {"c", CAPACITOR, offsetof(Stage, c), "\"220uF\""},
                  {"r", RESISTOR, offsetof(Stage, r), NULL}},
    [STAGE_CR] = {{"c", CAPACITOR, offsetof(Stage, c), "\"1uF\""},
                  {"r", RESISTOR, offsetof(Stage, r), "\"10k\""}},
    [STAGE_SALLEN_KEY] = {{"r1", RESISTOR, offsetof(Stage, r), "\"10k\""},
                          {"r2", RESISTOR, offsetof(Stage, r2), "\"10k\""},
                          {"c1", CAPACITOR, offsetof(Stage, c), "\"220nF\""},
                          {"c2", CAPACITOR, offsetof(Stage, c2), "\"100nF\""}},
};
/* clang-format on */

/* A part that the stage holds already need not be given. */
static bool read_stage(const Field *field, Stage *stage)
{
    size_t type = STAGE_RC;
    if (!field_choice(MEMBER(field, "type"), type_names, &type))
        return false;
    const StageValue *values = stage_values[stage->kind = (StageKind)type];
    const char *keys[COUNT_OF(stage_values[0]) + 3] = {0};
    size_t count = 0;
    for (; count < COUNT_OF(stage_values[0]) && values[count].key; count++)
        keys[count] = values[count].key;
    keys[count] = "type";
    keys[count + 1] = "buffer";
    if (!field_object(field, keys))
        return false;

    for (size_t i = 0; i < count; i++) {
        const Field given = field_member(field, values[i].key);
        double *value = (double *)((char *)stage + values[i].offset);
        Range allowed = part_range(values[i].kind);
        allowed.min = values[i].example ? allowed.min : 0;
        if ((values[i].example && *value == 0 && !field_required(&given, values[i].example)) ||
            !field_quantity(&given, part_unit(values[i].kind), allowed, value))
            return false;
    }
    return field_flag(MEMBER(field, "buffer"), &stage->buffered);
}

bool read_filter(const Field *root, const Origin *origin, Scenario *scenario)
{
    Circuit *circuit = &scenario->circuit;
    const Field filter = field_member(root, "filter");
    if (field_member(root, "circuit").value)
        return read_amplifier(root, &scenario->mapping) && read_parts(root, scenario);
    if (field_member(root, "sources").value)
        return field_required(MEMBER(root, "circuit"),
                              "[\"R1 a out 10k\", \"R2 b out 10k\", \"C1 out 0 1u\"], since "
                              "\"sources\" names its nodes");
    if (field_member(root, "probe").value)
        return FIELD_FAIL(MEMBER(root, "probe"), "this names a node of a \"circuit\"; a filter's "
                                                 "output is its last stage's, so remove it");
    if (field_member(root, "device").value)
        return read_device(root, scenario);
    if (!read_amplifier(root, &scenario->mapping))
        return false;

    if ((origin->capture || origin->image) && !cJSON_IsArray(filter.value) &&
        !field_member(&filter, "type").value)
        circuit->stages[0] = DEFAULT_STAGE;
    if (!field_required(&filter, "{\"r\": \"10k\", \"c\": \"100nF\"}, or give --r and --c") ||
        !field_quantity(MEMBER(root, "load"), UNIT_OHM, RESISTANCE_RANGE, &circuit->load))
        return false;
    if (!cJSON_IsArray(filter.value))
        return read_stage(&filter, &circuit->stages[circuit->stage_count++]);
    if (!field_list(&filter, "[{\"r\": \"10k\", \"c\": \"100nF\"}]"))
        return false;
    for (Field stage = field_first(&filter); stage.value; stage = field_next(&stage)) {
        if (circuit->stage_count == STAGE_LIMIT)
            return FIELD_FAIL(&filter, "it has %d stages, and the limit is %d; remove some",
                              cJSON_GetArraySize(filter.value), STAGE_LIMIT);
        if (!read_stage(&stage, &circuit->stages[circuit->stage_count++]))
            return false;
    }
    return true;
}

bool prepare_network(const Field *root, Scenario *scenario)
{
    Network *network = network_make(&scenario->circuit, root->error);
    if (!network) {
        field_locate(MEMBER(root, scenario->circuit.stage_count > 0 ? "filter" : "circuit"));
        return false;
    }
    if (scenario->firmware && scenario->firmware->network)
        firmware_rewire(scenario->firmware, network);
    network_free(scenario->network);
    scenario->network = network;
    scenario->circuit = network->circuit;
    return true;
}

/* τ is up to ten periods, so that the ripple shows, and short enough for firmware's usual run. A
 * closed loop keeps the first filter, since its period depends on that. */
bool fit_default_filter(const Field *root, Scenario *scenario)
{
    const Field filter = field_member(root, "filter");
    if (!cJSON_IsObject(filter.value) || scenario->device.kind ||
        field_member(&filter, "c").value || field_member(&filter, "type").value ||
        (scenario->firmware && firmware_is_closed_loop(scenario->firmware)))
        return true;
    const double tau = lesser(10 * scenario_period(scenario), scenario->firmware ? 0.2 : INFINITY);
    scenario->circuit.stages[0].c = clamp(preferred_down_125(tau / DEFAULT_STAGE.r),
                                          CAPACITANCE_RANGE.min, CAPACITANCE_RANGE.max);
    return prepare_network(root, scenario);
}

cJSON *stage_json(const Stage *stage, bool as_text)
{
    cJSON *object = cJSON_CreateObject();
    if (stage->kind != STAGE_RC)
        cJSON_AddStringToObject(object, "type", type_names[stage->kind]);
    for (const StageValue *value = stage_values[stage->kind];
         value < stage_values[stage->kind] + COUNT_OF(stage_values[0]) && value->key; value++) {
        const double number = *(const double *)((const char *)stage + value->offset);
        if (number > 0)
            cJSON_AddItemToObject(
                object, value->key,
                as_text ? cJSON_CreateString(quantity_text(number, part_unit(value->kind)).text)
                        : json_number(number));
    }
    if (stage->buffered)
        cJSON_AddTrueToObject(object, "buffer");
    return object;
}
