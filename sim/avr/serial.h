/* What a sketch has printed, and when. */
#pragma once

#include "base/memory.h"
#include "base/text.h"

enum { SERIAL_KEPT = 1 << 19 }; /* bytes, at least; older ones are forgotten */

typedef struct {
    ARRAY(char) bytes;
    Numbers times;
    bool forgot;
} Serial;

void serial_add(Serial *serial, double time, char byte);
void serial_free(Serial *serial);

/* The bytes printed by then, as they are. */
Slice serial_until(const Serial *serial, double time);

/* A new string: those bytes as lines of UTF-8, with no control characters but the line endings. */
char *serial_text(const Serial *serial, double time);

/* The last whole line that is not blank, made fit to show; empty if there is none. */
Label serial_last_line(const Serial *serial, double time);
