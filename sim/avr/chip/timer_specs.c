/* The datasheet's tables for the three timers. */
#include "avr/chip/timer.h"

/* clang-format off */
static const TimerMode narrow_modes[8] = {
    {SLOPE_PLAIN,    TOP_FIXED,     0xff, false},
    {SLOPE_PHASE,    TOP_FIXED,     0xff, false},
    {SLOPE_PLAIN,    TOP_COMPARE_A, 0,    false},
    {SLOPE_FAST,     TOP_FIXED,     0xff, false},
    {SLOPE_RESERVED, TOP_FIXED,     0xff, false},
    {SLOPE_PHASE,    TOP_COMPARE_A, 0,    true},
    {SLOPE_RESERVED, TOP_FIXED,     0xff, false},
    {SLOPE_FAST,     TOP_COMPARE_A, 0,    true},
};

static const TimerMode wide_modes[16] = {
    {SLOPE_PLAIN,           TOP_FIXED,     0xffff, false},
    {SLOPE_PHASE,           TOP_FIXED,     0x00ff, false},
    {SLOPE_PHASE,           TOP_FIXED,     0x01ff, false},
    {SLOPE_PHASE,           TOP_FIXED,     0x03ff, false},
    {SLOPE_PLAIN,           TOP_COMPARE_A, 0,      false},
    {SLOPE_FAST,            TOP_FIXED,     0x00ff, false},
    {SLOPE_FAST,            TOP_FIXED,     0x01ff, false},
    {SLOPE_FAST,            TOP_FIXED,     0x03ff, false},
    {SLOPE_PHASE_FREQUENCY, TOP_CAPTURE,   0,      false},
    {SLOPE_PHASE_FREQUENCY, TOP_COMPARE_A, 0,      true},
    {SLOPE_PHASE,           TOP_CAPTURE,   0,      false},
    {SLOPE_PHASE,           TOP_COMPARE_A, 0,      true},
    {SLOPE_PLAIN,           TOP_CAPTURE,   0,      false},
    {SLOPE_RESERVED,        TOP_FIXED,     0xffff, false},
    {SLOPE_FAST,            TOP_CAPTURE,   0,      true},
    {SLOPE_FAST,            TOP_COMPARE_A, 0,      true},
};

const TimerSpec timer_specs[TIMER_COUNT] = {
    {
        .max = 0xff, .modes = narrow_modes, .prescales = {0, 1, 8, 64, 256, 1024, 0, 0},
        /*            A     B     C     TCNT        OCRA        OCRB        ICR         TIMSK TIFR */
        .addresses = {0x44, 0x45, 0,    0x46, 0,    0x47, 0,    0x48, 0,    0,    0,    0x6e, 0x35},
        .vectors = {[TIMER_MATCH_A] = 14, [TIMER_MATCH_B] = 15, [TIMER_OVERFLOW] = 16},
        .pins = {6, 5}, .power_bit = 0x20, .prescaler_reset_bit = 0x01,
    },
    {
        .max = 0xffff, .modes = wide_modes, .prescales = {0, 1, 8, 64, 256, 1024, 0, 0},
        .addresses = {0x80, 0x81, 0x82, 0x84, 0x85, 0x88, 0x89, 0x8a, 0x8b, 0x86, 0x87, 0x6f, 0x36},
        .vectors = {[TIMER_CAPTURE] = 10, [TIMER_MATCH_A] = 11, [TIMER_MATCH_B] = 12,
                    [TIMER_OVERFLOW] = 13},
        .pins = {9, 10}, .power_bit = 0x08, .prescaler_reset_bit = 0x01,
    },
    {
        .max = 0xff, .modes = narrow_modes, .prescales = {0, 1, 8, 32, 64, 128, 256, 1024},
        .addresses = {0xb0, 0xb1, 0,    0xb2, 0,    0xb3, 0,    0xb4, 0,    0,    0,    0x70, 0x37},
        .vectors = {[TIMER_MATCH_A] = 7, [TIMER_MATCH_B] = 8, [TIMER_OVERFLOW] = 9},
        .pins = {11, 3}, .power_bit = 0x40, .prescaler_reset_bit = 0x02,
    },
};
/* clang-format on */
