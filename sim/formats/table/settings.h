/* The settings that an instrument writes above its rows, or beside the first of them. Keys are
 * matched without case. A setting is "key,value", "key: value" or "key=value". */
#pragma once

#include "formats/table/table.h"

/* Whether the text is anywhere among them. */
bool settings_mention(const Table *table, const char *text);

/* The line that has the key; its `at` is NULL if there is none. */
Slice settings_line(const Table *table, const char *key);

/* The value after the key's `nth` occurrence, from 0, or after its last; blank if it has none. */
Slice settings_text(const Table *table, const char *key, size_t nth);

/* The same as a number in base units, or NaN. */
double settings_number(const Table *table, const char *key, size_t nth);
