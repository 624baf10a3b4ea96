#include "scenario/save.h"

#include "base/quantity.h"
#include "platform/system.h"

static cJSON *stage_json(Stage stage)
{
    cJSON *object = cJSON_CreateObject();
    cJSON_AddStringToObject(object, "r", quantity_text(stage.r, UNIT_OHM).text);
    cJSON_AddStringToObject(object, "c", quantity_text(stage.c, UNIT_FARAD).text);
    return object;
}

void scenario_put_filter(cJSON *json, const Circuit *circuit)
{
    cJSON *filter =
        circuit->stage_count == 1 ? stage_json(circuit->stages[0]) : cJSON_CreateArray();
    for (size_t k = 0; circuit->stage_count > 1 && k < circuit->stage_count; k++)
        cJSON_AddItemToArray(filter, stage_json(circuit->stages[k]));
    cJSON_DeleteItemFromObjectCaseSensitive(json, "filter");
    cJSON_AddItemToObject(json, "filter", filter);
}

void scenario_put_source_path(cJSON *json, const Scenario *scenario)
{
    cJSON *source = cJSON_GetObjectItemCaseSensitive(json, "source");
    if (!scenario->source_path)
        return;
    char *path = system_real_path(scenario->source_path);
    cJSON_DeleteItemFromObjectCaseSensitive(source, "file");
    cJSON_AddStringToObject(source, "file", path);
    free(path);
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
