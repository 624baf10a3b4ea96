#include "support.h"

#include <stdlib.h>

#include "formats/read/read.h"
#include "scenario/read.h"
#include "json/json.h"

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

cJSON *try_json(const char *quoted, Error *error)
{
    char *text = text_copy(quoted);
    for (char *at = text; (at = strchr(at, '\''));)
        *at = '"';
    Input input;
    ck_assert(input_open_memory(&input, "test.json", slice_of(text), error));
    cJSON *json = json_read(&input, error);
    input_close(&input);
    free(text);
    return json;
}

Scenario *try_scenario(const char *quoted, Error *error)
{
    cJSON *json = try_json(quoted, error);
    Scenario *scenario =
        json ? scenario_from_json(json, &(Origin){.path = "test.json"}, error) : NULL;
    cJSON_Delete(json);
    return scenario;
}

Scenario *make_scenario(const char *quoted)
{
    Error error;
    Scenario *scenario = try_scenario(quoted, &error);
    ck_assert_msg(scenario, "%s", error.message);
    return scenario;
}

Circuit one_stage(double r, double c)
{
    Circuit circuit = circuit_make();
    circuit.stages[circuit.stage_count++] = (Stage){.r = r, .c = c};
    return circuit;
}

Network *make_network(Circuit circuit)
{
    static ARRAY(Network *) made; /* so that none counts as a leak */
    Error error;
    Network *network = network_make(&circuit, &error);
    ck_assert_msg(network, "%s", error.message);
    ARRAY_APPEND(&made, network); /* NOLINT(bugprone-sizeof-expression) */
    return network;
}

Engine make_engine(Circuit circuit, Source source, Start start)
{
    return engine_make(make_network(circuit), &source, start);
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
