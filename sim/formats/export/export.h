/* Writing a run out for other programs. */
#pragma once

#include <stdio.h>

#include "base/progress.h"
#include "circuit/engine.h"
#include "circuit/mapping.h"

typedef struct {
    const Engine *engine; /* at time 0 */
    const Mapping *mapping;
    bool fixed_pwm;
    const char *title;
    double from, to; /* the part of the run to write */
    double step;     /* between the rows of a CSV */
    Range window;    /* the times over which a netlist asks for measurements */
    const Progress *progress;
} Export;

/* Each stops early if `file` fails, and leaves that for whoever closes the file to report. */

/* time,pwm,out, and a column for any mapping: a row every step. At the instant of an edge the pin
 * has its new level. */
bool export_csv(const Export *export, FILE *file, Error *error);

/* The pin as a wire, and the output at each edge as a real. Time 0 is `from`. */
bool export_vcd(const Export *export, FILE *file, Error *error);

/* The circuit and its drive from time 0, ready for `ngspice -b`. */
bool export_spice(const Export *export, FILE *file, Error *error);

/* The output after any mapping, as sound: 48 kHz, 16 bits, one channel. */
bool export_wav(const Export *export, FILE *file, Error *error);

/* Whether it is within the limits of its kind. Ask before exporting.
 * Counting edges runs the source, but no further than the limit. */
bool export_csv_fits(const Export *export, Error *error);
bool export_wav_fits(const Export *export, Error *error);
bool export_edges_fit(const Export *export, double from, double limit, Error *error);

#define EXPORT_ROW_LIMIT 1e8        /* of a CSV; or edges, of a VCD */
#define EXPORT_SPICE_EDGE_LIMIT 1e6 /* which make a file of some 50 MB */
