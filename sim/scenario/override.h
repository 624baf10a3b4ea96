/* Changing one key of a scenario's document before it is read, as --set does. */
#pragma once

#include "json/json.h"

/* `path` is like "source.duty" or "filter.1.r", counting list items from 0; a key of a list, as in
 * "filter.r", is set in every item. `text` is taken as JSON if it is a list, an object, true, false
 * or null, and otherwise as text. Whatever in the file the new value would contradict gives way:
 * a frequency replaces a period, and a duty replaces a script. "circuit.R1" is that part's value.
 */
bool scenario_override(cJSON *root, const char *path, const char *text, Error *error);

/* The same, with a value that is parsed already. */
bool scenario_set(cJSON *root, const char *path, const cJSON *value, Error *error);

/* As scenario_override, but whatever it would contradict gives way, even if that came from an
 * option. */
bool scenario_replace(cJSON *root, const char *path, const char *text, Error *error);

/* Whether setting `later` undoes a setting of `earlier`, as "filter.r" does "filter.1.r". */
bool scenario_key_covers(const char *later, const char *earlier);

/* The "source", or the first of the "sources"; or NULL. A key that begins "source." is set there.
 */
cJSON *scenario_first_source(const cJSON *root);
