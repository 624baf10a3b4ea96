/* The state of the ATmega328P's peripherals, and the form that each of their files has. Registers
 * and bits have the datasheet's names. */
#pragma once

#include "avr/chip/timer.h"
#include "avr/chip/wiring.h"

enum { REGISTER_END = 0x100, MCUSR = 0x54, PRR = 0x64 };

typedef enum {
    PERIPHERAL_TIMERS,
    PERIPHERAL_PINS,
    PERIPHERAL_ADC,
    PERIPHERAL_UART,
    PERIPHERAL_WATCHDOG,
    PERIPHERAL_EEPROM,
    PERIPHERAL_SPI,
    PERIPHERAL_I2C,
    PERIPHERAL_UNMODELLED,
    PERIPHERAL_COUNT,
} PeripheralId;

/* By the SM bits. */
typedef enum {
    SLEEP_IDLE = 0,
    SLEEP_ADC_NOISE_REDUCTION = 1,
    SLEEP_POWER_DOWN = 2,
    SLEEP_POWER_SAVE = 3,
    SLEEP_STANDBY = 6,
    SLEEP_EXTENDED_STANDBY = 7,
    SLEEP_NONE,
} SleepMode;

/* A bit for each Arduino pin. */
typedef struct {
    uint32_t outputs, driven_high, pull_ups;
    uint32_t watched; /* the sketch has shown that it cares for their levels */
    uint32_t wired, wired_high, follow_pins; /* of those */
    uint32_t levels;                         /* as the PIN registers have them */
    uint64_t until[UNO_PIN_COUNT];           /* when each must be looked at again */
} Pins;

typedef struct {
    uint64_t clock_start; /* the prescaler counts from here */
    uint64_t start, done; /* of the conversion that is under way */
    bool has_sample, has_converted;
    bool awaits_trigger, trigger; /* whether one is chosen, and its flag */
    bool is_locked;               /* ADCL has been read, and ADCH not yet */
    uint8_t selection;            /* ADMUX, as the conversion began */
    uint16_t sample, result;
} Adc;

typedef struct {
    uint64_t sent;     /* when the byte on its way out will have gone; NEVER if there is none */
    uint64_t received; /* and the one on its way in will have come */
    uint8_t inbox[3];  /* the buffer of two, and the shift register */
    size_t inbox_count;
} Uart;

/* A reset clears all of this. */
typedef struct {
    uint8_t registers[REGISTER_END];
    uint64_t due[PERIPHERAL_COUNT]; /* each one's next event */
    uint32_t requests;              /* a bit for each interrupt's vector */
    SleepMode sleep;
    uint8_t bits_used; /* of the register, by the instruction that reads or writes it */

    Timer timers[TIMER_COUNT];
    uint64_t timer_events[TIMER_COUNT];
    bool flags_are_read[TIMER_COUNT];
    Adc adc;
    Uart uart;
    uint64_t watchdog_start;
    uint64_t watchdog_open, eeprom_open; /* the ends of their timed sequences */
    bool wants_reset;
} ChipState;

typedef struct {
    Wiring wiring;
    uint64_t cycle; /* all has happened until this one */
    ChipState state;
    Pins pins;
    bool pins_are_stale; /* what drives them has changed */
    uint8_t eeprom[UNO_EEPROM_SIZE];
    size_t bytes_received;
    ChipHistory history;

    /* Counts what a loop that merely waits would not do or meet: changes, and reads of a clock. */
    uint64_t effects;

    uint8_t owners[REGISTER_END]; /* each register's PeripheralId */
} Chip;

/* Each function acts at chip->cycle. Any may be NULL. */
typedef struct {
    uint8_t addresses[40];
    uint8_t power_bit; /* as a mask of PRR */
    uint32_t vectors;

    void (*reset)(Chip *chip);
    uint8_t (*read)(Chip *chip, uint8_t address);
    bool (*write)(Chip *chip, uint8_t address, uint8_t value); /* false if it changed nothing */
    void (*happen)(Chip *chip);                                /* its event is due */
    uint32_t (*requests)(const Chip *chip);                    /* which of its `vectors` */
    void (*acknowledge)(Chip *chip, size_t vector);            /* that handler is entered */
} Peripheral;

#define VECTOR(number) (UINT32_C(1) << (number))

static inline bool has_bits(const Chip *chip, uint8_t address, unsigned bits)
{
    return (chip->state.registers[address] & bits) == bits;
}

static inline void put_bits(Chip *chip, uint8_t address, unsigned bits, bool on)
{
    uint8_t *value = &chip->state.registers[address];
    *value = (uint8_t)(on ? *value | bits : *value & ~bits);
}

/* Writes only the bits of `writable`. Writing a one to one of `flags` clears it. */
static inline void write_bits(Chip *chip, uint8_t address, uint8_t value, unsigned writable,
                              unsigned flags)
{
    put_bits(chip, address, writable | (value & flags & chip->state.bits_used), false);
    put_bits(chip, address, value & writable, true);
}

extern const Peripheral timers_peripheral, pins_peripheral, adc_peripheral, uart_peripheral,
    watchdog_peripheral, eeprom_peripheral, spi_peripheral, i2c_peripheral, unmodelled_peripheral;

/* What else they offer. Each file calls only those above it. */

/* pins.c */

/* From now on, the changes of these pins' levels are events. */
void pins_watch(Chip *chip, uint32_t pins);
/* Tells the wiring of each output that has changed, and returns the pins whose levels have. */
uint32_t pins_refresh(Chip *chip);

/* timers.c */

/* For input capture and the external clocks. */
void timers_see_edges(Chip *chip, uint32_t pins);
/* After a change of PRR or of the sleep mode. */
void timers_follow_power(Chip *chip);
/* The next of their events that the program could notice. */
uint64_t timers_next_noticed(const Chip *chip);
void timers_warn(const Chip *chip);

/* adc.c */

void adc_see_trigger(Chip *chip);
void adc_start(Chip *chip);

/* watchdog.c */

void watchdog_restart(Chip *chip);
