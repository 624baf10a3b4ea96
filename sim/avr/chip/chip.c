#include "avr/chip/chip.h"

enum { SMCR = 0x53, SE = 0x01, PORF = 0x01, WDRF = 0x08 };

/* An Uno's fuses give its resonator 16K cycles to start. */
enum { WAKING_CYCLES = 4, STANDBY_CYCLES = 6, OSCILLATOR_CYCLES = 16384 };

static const Peripheral *const peripherals[PERIPHERAL_COUNT] = {
    [PERIPHERAL_TIMERS] = &timers_peripheral,
    [PERIPHERAL_PINS] = &pins_peripheral,
    [PERIPHERAL_ADC] = &adc_peripheral,
    [PERIPHERAL_UART] = &uart_peripheral,
    [PERIPHERAL_WATCHDOG] = &watchdog_peripheral,
    [PERIPHERAL_EEPROM] = &eeprom_peripheral,
    [PERIPHERAL_SPI] = &spi_peripheral,
    [PERIPHERAL_I2C] = &i2c_peripheral,
    [PERIPHERAL_UNMODELLED] = &unmodelled_peripheral,
};

static void take_requests(Chip *chip, const Peripheral *peripheral)
{
    if (peripheral->requests)
        chip->state.requests =
            (chip->state.requests & ~peripheral->vectors) | peripheral->requests(chip);
}

/* Passes on what a peripheral has just done to those that it bears on. */
static void propagate(Chip *chip, const Peripheral *peripheral)
{
    take_requests(chip, peripheral);
    while (chip->pins_are_stale) {
        const uint32_t changed = pins_refresh(chip) & chip->pins.watched;
        if (changed) {
            timers_see_edges(chip, changed);
            take_requests(chip, &pins_peripheral);
            take_requests(chip, &timers_peripheral);
        }
    }
    if (chip->state.adc.awaits_trigger)
        adc_see_trigger(chip);
}

static void reset(Chip *chip, uint8_t causes)
{
    chip->state = (ChipState){.registers[MCUSR] = causes, .sleep = SLEEP_NONE};
    for (size_t i = 0; i < PERIPHERAL_COUNT; i++) {
        chip->state.due[i] = NEVER;
        if (peripherals[i]->reset)
            peripherals[i]->reset(chip);
    }
    chip->pins_are_stale = true;
    propagate(chip, &pins_peripheral);
}

void chip_start(Chip *chip, Wiring wiring, const uint8_t *eeprom)
{
    *chip = (Chip){.wiring = wiring};
    memcpy(chip->eeprom, eeprom, sizeof chip->eeprom);
    memset(chip->owners, PERIPHERAL_UNMODELLED, sizeof chip->owners);
    for (size_t i = 0; i < PERIPHERAL_COUNT; i++)
        for (const uint8_t *address = peripherals[i]->addresses; *address; address++)
            chip->owners[*address] = (uint8_t)i;
    reset(chip, PORF);
}

void chip_reset_by_watchdog(Chip *chip)
{
    warnings_add(chip->wiring.warnings, "the watchdog timed out and reset the chip; if that is not "
                                        "meant, call wdt_reset more often");
    timers_warn(chip);
    reset(chip, chip->state.registers[MCUSR] | WDRF);
}

static size_t soonest(const Chip *chip, size_t from)
{
    size_t first = from;
    for (size_t i = from + 1; i < PERIPHERAL_COUNT; i++)
        if (chip->state.due[i] < chip->state.due[first])
            first = i;
    return first;
}

void chip_reach(Chip *chip, uint64_t cycle)
{
    for (size_t i; chip->state.due[i = soonest(chip, 0)] <= cycle;) {
        chip->cycle = later(chip->cycle, chip->state.due[i]);
        chip->state.due[i] = NEVER;
        chip->effects += i != PERIPHERAL_TIMERS; /* which count their own */
        peripherals[i]->happen(chip);
        propagate(chip, peripherals[i]);
    }
    chip->cycle = later(chip->cycle, cycle);
}

uint64_t chip_next_noticed(const Chip *chip)
{
    return sooner(timers_next_noticed(chip), chip->state.due[soonest(chip, PERIPHERAL_TIMERS + 1)]);
}

void chip_recheck_inputs(Chip *chip)
{
    memset(chip->pins.until, 0, sizeof chip->pins.until);
    chip->state.due[PERIPHERAL_PINS] = chip->state.due[PERIPHERAL_UART] = chip->cycle;
    chip_reach(chip, chip->cycle);
}

uint8_t chip_read(Chip *chip, uint8_t address, uint8_t bits, uint64_t cycle)
{
    const Peripheral *peripheral = peripherals[chip->owners[address]];
    chip_reach(chip, cycle);
    if (!peripheral->read)
        return chip->state.registers[address];
    chip->state.bits_used = bits;
    const uint64_t effects = chip->effects;
    const uint8_t value = peripheral->read(chip, address);
    if (chip->effects != effects)
        propagate(chip, peripheral);
    return value;
}

void chip_write(Chip *chip, uint8_t address, uint8_t value, uint8_t bits, uint64_t cycle)
{
    const Peripheral *peripheral = peripherals[chip->owners[address]];
    chip_reach(chip, cycle);
    chip->state.bits_used = bits;
    if (chip->state.registers[PRR] & peripheral->power_bit ||
        !peripheral->write(chip, address, value))
        return;
    chip->effects++;
    propagate(chip, peripheral);
}

/* The datasheet's table of wake-up sources. */
static uint32_t wakers(SleepMode sleep)
{
    const uint32_t always = pins_peripheral.vectors | watchdog_peripheral.vectors;
    const uint32_t timer2 = VECTOR(7) | VECTOR(8) | VECTOR(9);
    switch (sleep) {
    case SLEEP_NONE:
    case SLEEP_IDLE:
        return UINT32_MAX;
    case SLEEP_ADC_NOISE_REDUCTION:
        return always | adc_peripheral.vectors | eeprom_peripheral.vectors;
    case SLEEP_POWER_SAVE:
    case SLEEP_EXTENDED_STANDBY:
        return always | timer2;
    default:
        return always;
    }
}

size_t chip_waiting_vector(const Chip *chip)
{
    const uint32_t requests = chip->state.requests & wakers(chip->state.sleep);
    size_t vector = 0;
    while (requests && !(requests & VECTOR(vector)))
        vector++;
    return vector;
}

void chip_acknowledge(Chip *chip, size_t vector)
{
    chip->effects++;
    for (size_t i = 0; i < PERIPHERAL_COUNT; i++) {
        if (peripherals[i]->vectors & VECTOR(vector) && peripherals[i]->acknowledge) {
            peripherals[i]->acknowledge(chip, vector);
            propagate(chip, peripherals[i]);
        }
    }
}

void chip_sleep(Chip *chip)
{
    if (!has_bits(chip, SMCR, SE))
        return;
    chip->effects++;
    chip->state.sleep = (SleepMode)(chip->state.registers[SMCR] >> 1 & 7);
    if (chip->state.sleep != SLEEP_IDLE)
        timers_follow_power(chip);
    if (chip->state.sleep == SLEEP_ADC_NOISE_REDUCTION)
        adc_start(chip);
}

uint64_t chip_wake(Chip *chip)
{
    const SleepMode sleep = chip->state.sleep;
    if (sleep == SLEEP_POWER_DOWN || sleep == SLEEP_POWER_SAVE)
        chip_reach(chip, chip->cycle + OSCILLATOR_CYCLES);
    if (sleep == SLEEP_STANDBY || sleep == SLEEP_EXTENDED_STANDBY)
        chip_reach(chip, chip->cycle + STANDBY_CYCLES);
    chip->state.sleep = SLEEP_NONE;
    if (sleep != SLEEP_IDLE)
        timers_follow_power(chip);
    return chip->cycle + WAKING_CYCLES;
}
