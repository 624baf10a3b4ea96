/* The settings that an instrument writes above its rows, or beside the first of them. Keys are
 * matched without case. A setting is "key,value", "key: value" or "key=value". */
#pragma once

#include "formats/table/table.h"

/* Whether the text is anywhere among them. */
bool settings_mention(const Table *table, const char *text);

typedef struct {
    Slice line, value;
} Setting;

/* The key's `nth` occurrence, from 0, or its last. With none, the line is NULL and the value blank.
 */
Setting settings_find(const Table *table, const char *key, size_t nth);

/* The same as a number in base units, or NaN. */
double settings_number(const Table *table, const char *key, size_t nth);
