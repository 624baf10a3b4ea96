/* JSON, quantities, scripts, decks and overrides, and the first steps of the run that they
 * describe. */
#include "scenario/scenario.h"

#include <stdlib.h>

#include "circuit/measure.h"
#include "fuzz.h"
#include "scenario/deck.h"
#include "scenario/override.h"
#include "scenario/read.h"
#include "json/json.h"

static void run_briefly(const Scenario *scenario)
{
    Engine engine = scenario_engine(scenario);
    Measure measure = measure_begin();
    size_t budget = 50;
    measure_within(&engine, scenario->duration, &measure, &budget);
    if (!isfinite(engine_output(&engine)))
        abort();
}

static void read_deck(const cJSON *json)
{
    Error error;
    Deck deck;
    const bool read = deck_read(json, "deck.json", &deck, &error);
    for (size_t i = 0; read && i < deck.count; i++) {
        cJSON *scenario =
            json_parse("{\"source\": {\"t1\": 1, \"t2\": 2}, \"filter\": [{}]}", &error);
        slide_apply(&deck.items[i], "deck.json", scenario, &error);
        cJSON_Delete(scenario);
    }
    deck_free(&deck);
}

/* After a form feed may come "key=value". */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Error error;
    Slice rest = {(const char *)data, (const char *)data + size};
    char *text = slice_copy(slice_cut(&rest, '\f'));
    char *key = slice_copy(slice_cut(&rest, '='));
    char *value = slice_copy(rest);
    cJSON *json = json_parse(text, &error);
    if (deck_recognise(json))
        read_deck(json);
    if (cJSON_IsObject(json) && (!*key || scenario_override(json, key, value, &error))) {
        /* It is not to open files. */
        cJSON *source = cJSON_GetObjectItemCaseSensitive(json, "source");
        while (cJSON_GetObjectItemCaseSensitive(source, "file"))
            cJSON_DeleteItemFromObjectCaseSensitive(source, "file");
        Scenario *scenario = scenario_from_json(json, &(Origin){0}, &error);
        if (scenario)
            run_briefly(scenario);
        scenario_free(scenario);
    }
    cJSON_Delete(json);
    free(value);
    free(key);
    free(text);
    return 0;
}
