#include "support.h"

#include <stdlib.h>

#include "formats/read.h"

Random random_seeded(int seed)
{
    return (Random){(uint64_t)seed * 7919 + 1};
}

/* SplitMix64 (Steele, Lea and Flood, 2014). */
double random_between(Random *random, double low, double high)
{
    uint64_t bits = random->state += UINT64_C(0x9e3779b97f4a7c15);
    bits = (bits ^ bits >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    bits = (bits ^ bits >> 27) * UINT64_C(0x94d049bb133111eb);
    return low + (high - low) * ldexp((double)((bits ^ bits >> 31) >> 11), -53);
}

double random_logarithmic(Random *random, double low, double high)
{
    return exp(random_between(random, log(low), log(high)));
}

cJSON *try_document(const char *json, Error *error)
{
    char *text = text_copy(json);
    for (char *at = text; (at = strchr(at, '\''));)
        *at = '"';
    Input input;
    ck_assert(input_open_memory(&input, "test.json", slice_of(text), error));
    cJSON *document = json_read(&input, error);
    input_close(&input);
    free(text);
    return document;
}

Scenario *try_scenario(const char *json, Error *error)
{
    cJSON *document = try_document(json, error);
    Scenario *scenario =
        document ? scenario_from_json(document, &(Origin){.path = "test.json"}, error) : NULL;
    cJSON_Delete(document);
    return scenario;
}

Scenario *make_scenario(const char *json)
{
    Error error;
    Scenario *scenario = try_scenario(json, &error);
    ck_assert_msg(scenario, "%s", error.message);
    return scenario;
}

bool try_capture(const char *text, Capture *capture, Error *error)
{
    Input input;
    ck_assert(input_open_memory(&input, "test", slice_of(text), error));
    const bool read = capture_read(&input, &(ReadOptions){0}, capture, error);
    input_close(&input);
    return read;
}

Capture make_capture(const char *text)
{
    Error error;
    Capture capture;
    ck_assert_msg(try_capture(text, &capture, &error), "%s", error.message);
    return capture;
}
