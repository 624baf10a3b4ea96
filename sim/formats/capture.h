/* What an instrument or a simulator recorded: named channels, in SI units. */
#pragma once

#include "base/error.h"
#include "base/wave.h"
#include "source/trace.h"

enum { CAPTURE_CHANNEL_LIMIT = 1 << 20 };

typedef enum { CHANNEL_ANALOG, CHANNEL_DIGITAL } ChannelKind;

typedef struct {
    char *name;
    ChannelKind kind;
    size_t run;           /* from 0, among those that lie side by side in a table */
    size_t column;        /* of that table, from 0 */
    bool is_formula;      /* most of its cells in a workbook are formulas */
    bool unit_assumed;    /* the file does not say that it is in volts */
    bool seconds_assumed; /* nor that its times are in seconds */

    Wave wave;     /* analog */
    char unit[16]; /* analog: "V", "A", ...; empty if the values are bare numbers */

    Trace trace;        /* digital */
    bool wakes_high;    /* digital: the trace's first edge is only its first known level */
    size_t lapses;      /* digital: how often it went from a known level to x or z */
    bool is_other_name; /* for the very signal of an earlier channel */
} Channel;

typedef struct {
    const char *format;
    bool is_table;    /* so the options for a table's times and units apply */
    Names sheets;     /* all that its workbook has */
    size_t run_count; /* of runs that follow one another, of which this is one; or 0 */
    ARRAY(Channel) channels;
    ARRAY(double *) blocks; /* the arrays that the channels point into */
    Warnings warnings;
} Capture;

/* Takes over the channel's name, whatever the outcome. */
bool capture_add(Capture *capture, Channel channel, Error *error);

/* Takes over an array that channels point into, leaving `numbers` empty, whatever the outcome. */
bool capture_keep(Capture *capture, Numbers *numbers, Error *error);

void capture_free(Capture *capture);

/* From its first sample to its last. */
Range channel_times(const Channel *channel);

/* What lies within these times. It shares the name and samples of the whole. */
Channel channel_part(const Channel *channel, Range times);

/* Whether one column of times would do for both. */
bool channels_share_times(const Channel *a, const Channel *b);

/* A digital channel's changes between 0 and 1. */
size_t channel_edge_count(const Channel *channel);
