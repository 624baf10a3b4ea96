/* The ATmega328P without its processor: the peripherals, their events and their interrupts. Nothing
 * is done for each cycle; time leaps from one event to the next. */
#pragma once

#include "avr/chip/peripheral.h"

/* As at power-on, with this in its EEPROM. */
void chip_start(Chip *chip, Wiring wiring, const uint8_t *eeprom);

/* For when state.wants_reset is set. */
void chip_reset_by_watchdog(Chip *chip);

/* Lets all that is due by that cycle happen. */
void chip_reach(Chip *chip, uint64_t cycle);

/* Until this cycle, the program sees nothing change but the timers' counts. */
uint64_t chip_next_noticed(const Chip *chip);

/* Asks the wiring again for what it has said of the future. */
void chip_recheck_inputs(Chip *chip);

/* `bits` are those that the instruction is about: one for SBI or CBI, and for a read, any that are
 * known to be tested. */
uint8_t chip_read(Chip *chip, uint8_t address, uint8_t bits, uint64_t cycle);
void chip_write(Chip *chip, uint8_t address, uint8_t value, uint8_t bits, uint64_t cycle);

/* The interrupt that comes first, among those that can end any sleep; 0 if none is asked for. */
size_t chip_waiting_vector(const Chip *chip);
void chip_acknowledge(Chip *chip, size_t vector);

/* The SLEEP instruction, which does nothing unless it is enabled. */
void chip_sleep(Chip *chip);

/* Returns the cycle at which the processor goes on. */
uint64_t chip_wake(Chip *chip);
