/* Numbers and samples in a binary file. */
#pragma once

#include "formats/reader.h"

#define CUT_SHORT "it is cut short or damaged; copy or save it again"

typedef enum { INT8, UINT8, INT16, UINT16, INT32, UINT32, UINT64, FLOAT32, FLOAT64 } NumberType;

size_t binary_size(NumberType type);

/* The caller has checked that the bytes are there. */
double binary_number(const char *at, NumberType type, bool big_endian);

/* Text of at most `size` bytes, which ends at a NUL. */
Label binary_text(const char *at, size_t size);

/* A value is gain × number + offset. */
typedef struct {
    const char *at;
    size_t count;
    size_t stride; /* bytes from one to the next; 0 if they are packed */
    NumberType type;
    bool big_endian;
    double gain, offset;
} Samples;

/* Gives an array that the capture owns, with NaN for a value that is not finite. */
bool binary_values(Samples samples, Capture *capture, double **values, Error *error);

/* Adds an analog channel. `axis` has the times; it fails if they are not possible ones. */
bool binary_add_channel(const char *name, const char *unit, Wave axis, Samples samples,
                        Capture *capture, Error *error);
