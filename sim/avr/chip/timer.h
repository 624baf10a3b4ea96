/* The ATmega328P's three timers, from its datasheet. Nothing here knows of a processor.
 *
 * Whatever a timer does, it does on the tick at which the counter *leaves* a value: a compare
 * register's, TOP, MAX or BOTTOM. Those ticks are its events, and it leaps from one to the next.
 * Times are in the processor's cycles. */
#pragma once

#include "avr/chip/uno.h"
#include "base/common.h"

enum { TIMER_COUNT = 3, TIMER_CHANNELS = 2 };

typedef enum {
    TIMER_CONTROL_A, /* TCCRnA */
    TIMER_CONTROL_B,
    TIMER_CONTROL_C,
    TIMER_COUNT_LOW, /* TCNTn; each high byte follows its low one */
    TIMER_COUNT_HIGH,
    TIMER_COMPARE_A_LOW, /* OCRnA */
    TIMER_COMPARE_A_HIGH,
    TIMER_COMPARE_B_LOW,
    TIMER_COMPARE_B_HIGH,
    TIMER_CAPTURE_LOW, /* ICRn */
    TIMER_CAPTURE_HIGH,
    TIMER_MASK,  /* TIMSKn */
    TIMER_FLAGS, /* TIFRn */
    TIMER_REGISTER_COUNT,
} TimerRegister;

/* Bit numbers, in the flags and in the mask. */
typedef enum {
    TIMER_OVERFLOW = 0,
    TIMER_MATCH_A = 1,
    TIMER_MATCH_B = 2,
    TIMER_CAPTURE = 5,
    TIMER_FLAG_BITS,
} TimerFlag;

typedef enum {
    SLOPE_RESERVED,        /* the datasheet does not say; it counts as in normal mode */
    SLOPE_PLAIN,           /* normal and CTC: no PWM, and no buffering */
    SLOPE_FAST,            /* up, then straight to BOTTOM, where the buffers are taken */
    SLOPE_PHASE,           /* up and down, taking the buffers at TOP */
    SLOPE_PHASE_FREQUENCY, /* up and down, taking them at BOTTOM */
} Slope;

typedef enum { TOP_FIXED, TOP_COMPARE_A, TOP_CAPTURE } TopSource;

/* One row of the datasheet's table of waveform generation modes. */
typedef struct {
    Slope slope;
    TopSource top_source;
    uint16_t top;   /* if it is fixed */
    bool toggles_a; /* in this PWM mode, COMnA = 1 toggles the pin */
} TimerMode;

typedef struct {
    size_t pins[TIMER_CHANNELS]; /* Arduino's numbers */
    const TimerMode *modes;      /* by the WGM bits */
    uint16_t max;
    uint16_t prescales[8];                   /* by the CS bits; 0 for no clock of ours */
    uint8_t addresses[TIMER_REGISTER_COUNT]; /* 0 for a register that it lacks */
    uint8_t vectors[TIMER_FLAG_BITS];        /* 0 for a flag that it lacks */
    uint8_t power_bit;                       /* as a mask of PRR */
    uint8_t prescaler_reset_bit;             /* as a mask of GTCCR */
} TimerSpec;

extern const TimerSpec timer_specs[TIMER_COUNT];

/* Things that a sketch may ask of a timer in vain. */
typedef enum {
    TIMER_WARN_RESERVED_MODE = 1 << 0,
    TIMER_WARN_CAPTURE_EARLY = 1 << 1, /* ICR was written in a mode that does not use it */
    TIMER_WARN_COMPARE_CUT = 1 << 2,   /* OCR was given more bits than its mode has */
} TimerWarning;

/* A timer out of reset is all zeros but for its spec. */
typedef struct {
    const TimerSpec *spec;
    uint64_t cycle;           /* every tick until this one, itself included, has been made */
    uint64_t prescaler_start; /* the prescaler runs freely from here, whatever the timer does */
    bool prescaler_held, powered_down;

    uint8_t control_a, control_b, mask, flags;
    uint8_t temporary; /* TEMP: the high byte of any 16-bit access */
    uint16_t count, capture;
    uint16_t compare[TIMER_CHANNELS], buffer[TIMER_CHANNELS];
    bool falling;
    bool blocked;                /* the count was written, so the next tick matches nothing */
    bool output[TIMER_CHANNELS]; /* OCnx, whether or not it reaches the pin */
    unsigned warned;
} Timer;

static inline const TimerMode *timer_mode(const Timer *timer)
{
    return &timer->spec->modes[(timer->control_a & 0x03) | (timer->control_b & 0x18) >> 1];
}

static inline bool timer_is_pwm(const Timer *timer)
{
    return timer_mode(timer)->slope >= SLOPE_FAST;
}

/* The cycle of the next event, or NEVER. */
uint64_t timer_next_event(const Timer *timer);

/* Moves on to the next event and returns true; or, if there is none by `until`, to that cycle. */
bool timer_step(Timer *timer, uint64_t until);

/* One count, as on an edge of an external clock. */
void timer_tick(Timer *timer);

/* Whether the channel's output takes the place of the port's bit. */
bool timer_drives_pin(const Timer *timer, size_t channel);

/* FOCnx: the output acts as on a match, but no flag is set. */
void timer_force_match(Timer *timer, size_t channel);

/* The processor's view, at the timer's present cycle. */
uint8_t timer_read(Timer *timer, TimerRegister name);
void timer_write(Timer *timer, TimerRegister name, uint8_t value);

/* Each TimerWarning so far. */
unsigned timer_warnings(const Timer *timer);
