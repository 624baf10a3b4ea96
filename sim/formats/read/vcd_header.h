/* What the two halves of the VCD reader share (IEEE 1364, section 18). */
#pragma once

#include "base/number.h"
#include "platform/input.h"

typedef struct {
    char *name; /* with its scopes, without its range */
    char *code; /* what value changes call it; several variables may share one */
    size_t width;
    bool real;
    bool indexed;     /* its bits are named with an index */
    long left, right; /* the indexes of the bits that come first and last in a value */
} VcdVariable;

typedef struct {
    Input *input;
    Slice line; /* what is left of the current line */
    Decimal tick;
    ARRAY(VcdVariable) variables;
} Vcd;

/* The next word, valid until the one after. Returns false at the end of the file. */
bool vcd_word(Vcd *vcd, Slice *word);

/* Passes over all up to and including $end. */
bool vcd_skip_section(Vcd *vcd, Error *error);

/* Reads the declarations, up to and including $enddefinitions. */
bool vcd_read_header(Vcd *vcd, Warnings *warnings, Error *error);
