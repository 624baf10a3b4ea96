#include "scenario/save.h"

#include "base/quantity.h"
#include "platform/system.h"
#include "scenario/override.h"

void scenario_put_filter(cJSON *json, const Circuit *circuit)
{
    Error unused; /* the parts were read from this list */
    for (const Part *part = circuit->parts;
         circuit->stage_count == 0 && part < circuit->parts + circuit->part_count; part++)
        if (part->kind != OP_AMP)
            scenario_override(json, label_format("circuit.%s", part->name).text,
                              quantity_text(part->value, part_unit(part->kind)).text, &unused);
    if (circuit->stage_count == 0)
        return;

    cJSON *filter =
        circuit->stage_count == 1 ? stage_json(&circuit->stages[0], true) : cJSON_CreateArray();
    for (size_t k = 0; circuit->stage_count > 1 && k < circuit->stage_count; k++)
        cJSON_AddItemToArray(filter, stage_json(&circuit->stages[k], true));
    cJSON_DeleteItemFromObjectCaseSensitive(json, "filter");
    cJSON_AddItemToObject(json, "filter", filter);
}

void scenario_put_source_path(cJSON *json, const Scenario *scenario)
{
    cJSON *source = scenario_first_source(json);
    for (size_t k = 0; source && k <= scenario->other_count; k++, source = source->next) {
        const char *name = (k == 0 ? scenario : scenario->others[k - 1])->source_path;
        if (!name)
            continue;
        char *path = system_real_path(name);
        cJSON_DeleteItemFromObjectCaseSensitive(source, "file");
        cJSON_AddStringToObject(source, "file", path);
        free(path);
    }
}

/* cJSON prints only 15 figures where 17 would differ a little, so numbers go as raw text. */
static cJSON *exact_copy(const cJSON *value)
{
    if (cJSON_IsNumber(value))
        return json_number(value->valuedouble);
    cJSON *copy = cJSON_Duplicate(value, false);
    for (const cJSON *item = value->child; item; item = item->next) {
        if (cJSON_IsArray(value))
            cJSON_AddItemToArray(copy, exact_copy(item));
        else if (!cJSON_IsNull(item))
            cJSON_AddItemToObject(copy, item->string, exact_copy(item));
    }
    return copy;
}

void scenario_write(const cJSON *json, FILE *file)
{
    cJSON *copy = exact_copy(json);
    cJSON_DeleteItemFromObjectCaseSensitive(copy, "version");
    cJSON *version = cJSON_AddNumberToObject(copy, "version", SCENARIO_VERSION);
    cJSON_InsertItemInArray(copy, 0, cJSON_DetachItemViaPointer(copy, version));
    char *text = cJSON_Print(copy);
    fprintf(file, "%s\n", text);
    cJSON_free(text);
    cJSON_Delete(copy);
}
