/* A static map from the last capacitor's voltage to something else: a straight line, between
 * limits. An ideal op-amp is one, and so is each driven device. */
#pragma once

#include "base/range.h"
#include "base/text.h"

typedef struct {
    double gain; /* 0 if there is no such stage */
    double zero; /* the volts that give nothing */
    double base; /* added after the gain */
    Range limits;
    Label name, unit;
} Mapping;

#define MAPPING_UNLIMITED ((Range){-INFINITY, INFINITY})

static inline bool mapping_exists(const Mapping *mapping)
{
    return mapping->gain != 0;
}

static inline double mapping_line(const Mapping *mapping, double volts)
{
    return mapping->base + mapping->gain * (volts - mapping->zero);
}

/* The volts that the straight line maps to `value`. */
static inline double mapping_invert(const Mapping *mapping, double value)
{
    return mapping_exists(mapping) ? mapping->zero + (value - mapping->base) / mapping->gain
                                   : value;
}

/* The size of the gain; 1 with no stage. */
static inline double mapping_gain(const Mapping *mapping)
{
    return mapping_exists(mapping) ? fabs(mapping->gain) : 1;
}

/* With no stage, the volts are what they were. */
static inline double mapping_apply(const Mapping *mapping, double volts)
{
    return mapping_exists(mapping)
               ? clamp(mapping_line(mapping, volts), mapping->limits.min, mapping->limits.max)
               : volts;
}

static inline Range mapping_range(const Mapping *mapping, Range volts)
{
    const double a = mapping_apply(mapping, volts.min);
    const double b = mapping_apply(mapping, volts.max);
    return range_is_empty(volts) ? volts : (Range){lesser(a, b), greater(a, b)};
}

/* The volts between which the limits do not act. */
static inline Range mapping_linear_part(const Mapping *mapping)
{
    if (!mapping_exists(mapping))
        return MAPPING_UNLIMITED;
    const double a = mapping_invert(mapping, mapping->limits.min);
    const double b = mapping_invert(mapping, mapping->limits.max);
    return (Range){lesser(a, b), greater(a, b)};
}

static inline const char *mapping_unit(const Mapping *mapping)
{
    return mapping_exists(mapping) ? mapping->unit.text : "V";
}
