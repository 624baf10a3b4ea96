/* The ports, and the interrupts that their pins set off. An output follows its port's bit, or a
 * timer. An input reads as what is wired to it, or else as its pull-up. */
#include "avr/chip/peripheral.h"

enum { PIN, DDR, PORT }; /* a port's registers, from its first */
enum { PINB = 0x23, PINC = 0x26, PIND = 0x29 };
enum {
    PCIFR = 0x3b,
    EIFR = 0x3c,
    EIMSK = 0x3d,
    MCUCR = 0x55,
    PCICR = 0x68,
    EICRA = 0x69,
    PCMSK0 = 0x6b,
    DIDR0 = 0x7e
};
enum { PUD = 0x10, IVSEL = 0x02 };
enum { INT0_PIN = 2, INT0_VECTOR = 1, PCINT0_VECTOR = 3, INT_COUNT = 2 };

/* The ISC bits. */
typedef enum { SENSE_LOW, SENSE_CHANGE, SENSE_FALL, SENSE_RISE } Sense;

/* A register of each port, as a bit for each Arduino pin. */
static uint32_t gather(const Chip *chip, int which)
{
    uint32_t bits = 0;
    for (const Port *port = uno_ports; port < uno_ports + UNO_PORT_COUNT; port++)
        bits |= port_pins(port, chip->state.registers[port->pin_register + which]);
    return bits;
}

static void look_outside(Chip *chip, uint32_t stale)
{
    Pins *pins = &chip->pins;
    uint64_t due = NEVER;
    for (size_t pin = 0; pins->watched >> pin; pin++) {
        const uint32_t bit = 1U << pin;
        if (!(pins->watched & bit))
            continue;
        if (stale & bit || pins->until[pin] <= chip->cycle) {
            const InputLevel level = chip->wiring.level(chip->wiring.context, pin, chip->cycle);
            pins->wired = (pins->wired & ~bit) | (level.is_wired ? bit : 0);
            pins->wired_high = (pins->wired_high & ~bit) | (level.is_high ? bit : 0);
            pins->follow_pins = (pins->follow_pins & ~bit) | (level.follows_pins ? bit : 0);
            pins->until[pin] = later(level.until, chip->cycle + 1);
        }
        due = sooner(due, pins->until[pin]);
    }
    chip->state.due[PERIPHERAL_PINS] = due;
}

static uint32_t levels_of(const Chip *chip)
{
    const Pins *pins = &chip->pins;
    const uint32_t inputs = pins->wired_high | (pins->pull_ups & ~pins->wired);
    const uint32_t disabled = (uint32_t)chip->state.registers[DIDR0] << UNO_FIRST_ANALOG;
    return (pins->driven_high | (inputs & ~pins->outputs)) & ~disabled;
}

void pins_watch(Chip *chip, uint32_t pins)
{
    const uint32_t fresh = pins & ~chip->pins.watched;
    if (!fresh)
        return;
    chip->effects++;
    chip->pins.watched |= fresh;
    look_outside(chip, fresh);
    chip->pins.levels = (chip->pins.levels & ~fresh) | (levels_of(chip) & fresh);
}

static void note_read(Chip *chip, uint32_t pins)
{
    pins &= ~chip->pins.outputs;
    for (size_t pin = 0; pins >> pin; pin++)
        chip->history.pins[pin].was_read |= pins >> pin & 1;
}

static void tell_of_pin(Chip *chip, size_t pin, bool flipped, bool by_timer)
{
    const Pins *pins = &chip->pins;
    PinHistory *history = &chip->history.pins[pin];
    PinState state = pins->pull_ups >> pin & 1 ? PIN_PULLED_UP : PIN_FLOATING;
    if (pins->outputs >> pin & 1) {
        state = pins->driven_high >> pin & 1 ? PIN_HIGH : PIN_LOW;
        history->was_output = true;
    }
    history->is_driven_in_vain |= history->was_pulled_up && state == PIN_FLOATING;
    history->was_pulled_up |= state == PIN_PULLED_UP;
    if (flipped) {
        history->first_edge = history->edges++ > 0 ? history->first_edge : chip->cycle;
        history->last_edge = chip->cycle;
        history->had_timer |= by_timer;
    }
    chip->wiring.edge(chip->wiring.context, pin, chip->cycle, state);
}

/* Returns whether any has changed. */
static bool drive_outputs(Chip *chip)
{
    Pins *pins = &chip->pins;
    const uint32_t outputs = gather(chip, DDR);
    const uint32_t written = gather(chip, PORT);
    uint32_t wanted = written;
    uint32_t by_timers = 0;
    for (const Timer *timer = chip->state.timers; timer < chip->state.timers + TIMER_COUNT;
         timer++) {
        for (size_t channel = 0; channel < TIMER_CHANNELS; channel++) {
            const size_t pin = timer->spec->pins[channel];
            if (!timer_drives_pin(timer, channel))
                continue;
            by_timers |= 1U << pin;
            wanted = (wanted & ~(1U << pin)) | (uint32_t)timer->output[channel] << pin;
            chip->history.pins[pin].is_driven_in_vain |= !(outputs >> pin & 1);
        }
    }
    const uint32_t pull_ups = has_bits(chip, MCUCR, PUD) ? 0 : written & ~outputs;
    const uint32_t flipped = pins->driven_high ^ (wanted & outputs);
    const uint32_t changed = flipped | (pins->outputs ^ outputs) | (pins->pull_ups ^ pull_ups);
    pins->driven_high ^= flipped;
    pins->outputs = outputs;
    pins->pull_ups = pull_ups;
    for (size_t pin = 0; changed >> pin; pin++)
        if (changed >> pin & 1)
            tell_of_pin(chip, pin, flipped >> pin & 1, by_timers >> pin & 1);
    return changed;
}

static Sense sense_of(const Chip *chip, size_t interrupt)
{
    return (Sense)(chip->state.registers[EICRA] >> 2 * interrupt & 3);
}

static uint32_t change_mask(const Chip *chip, size_t port)
{
    return port_pins(&uno_ports[port], chip->state.registers[PCMSK0 + port]);
}

static void raise_flags(Chip *chip, uint32_t changed)
{
    for (size_t i = 0; i < INT_COUNT; i++) {
        const Sense edge = chip->pins.levels >> (INT0_PIN + i) & 1 ? SENSE_RISE : SENSE_FALL;
        if (changed >> (INT0_PIN + i) & 1 &&
            (sense_of(chip, i) == edge || sense_of(chip, i) == SENSE_CHANGE))
            put_bits(chip, EIFR, 1U << i, true);
    }
    for (size_t port = 0; port < UNO_PORT_COUNT; port++)
        if (changed & change_mask(chip, port))
            put_bits(chip, PCIFR, 1U << port, true);
}

uint32_t pins_refresh(Chip *chip)
{
    chip->pins_are_stale = false;
    if (drive_outputs(chip) && chip->pins.follow_pins)
        look_outside(chip, chip->pins.follow_pins);
    const uint32_t changed = chip->pins.levels ^ levels_of(chip);
    chip->pins.levels ^= changed;
    if (changed & chip->pins.watched)
        raise_flags(chip, changed);
    return changed;
}

static const Port *port_at(uint8_t address)
{
    return address < PINB || address > PIND + PORT ? NULL : &uno_ports[(address - PINB) / 3];
}

static uint8_t read(Chip *chip, uint8_t address)
{
    const Port *port = port_at(address);
    if (!port || address != port->pin_register)
        return chip->state.registers[address];
    const uint32_t all = port_pins(port, 0xff);
    pins_watch(chip, all);
    /* If it is not known which bits are wanted, a pull-up shows where a button may be. */
    note_read(chip, chip->state.bits_used == 0xff ? all & chip->pins.pull_ups
                                                  : port_pins(port, chip->state.bits_used));
    return (uint8_t)((chip->pins.levels & all) >> port->first_pin);
}

static void watch_for_interrupts(Chip *chip)
{
    uint32_t pins = 0;
    for (size_t i = 0; i < INT_COUNT; i++)
        if (sense_of(chip, i) != SENSE_LOW || has_bits(chip, EIMSK, 1U << i))
            pins |= 1U << (INT0_PIN + i);
    for (size_t port = 0; port < UNO_PORT_COUNT; port++)
        pins |= change_mask(chip, port);
    pins_watch(chip, pins);
    note_read(chip, pins);
}

static bool write(Chip *chip, uint8_t address, uint8_t value)
{
    uint8_t *registers = chip->state.registers;
    const Port *port = port_at(address);
    if (port && address == port->pin_register) /* a one toggles that bit of PORT */
        registers[address + PORT] ^= value & chip->state.bits_used;
    else if (address == EIFR || address == PCIFR)
        write_bits(chip, address, value, 0, 0xff);
    else if (registers[address] != value)
        registers[address] = value;
    else
        return false;
    if (!port)
        watch_for_interrupts(chip);
    if (has_bits(chip, MCUCR, IVSEL))
        warnings_add(chip->wiring.warnings,
                     "moving the interrupt vectors with IVSEL is not modelled");
    return chip->pins_are_stale = true;
}

static void happen(Chip *chip)
{
    look_outside(chip, 0);
    chip->pins_are_stale = true;
}

static void reset(Chip *chip)
{
    look_outside(chip, 0);
}

static uint32_t requests(const Chip *chip)
{
    const uint8_t *registers = chip->state.registers;
    uint32_t external = registers[EIFR];
    for (size_t i = 0; i < INT_COUNT; i++)
        if (sense_of(chip, i) == SENSE_LOW)
            external = (external & ~(1U << i)) | (~chip->pins.levels >> INT0_PIN & 1U << i);
    return (external & registers[EIMSK]) << INT0_VECTOR |
           (uint32_t)(registers[PCIFR] & registers[PCICR]) << PCINT0_VECTOR;
}

static void acknowledge(Chip *chip, size_t vector)
{
    if (vector < PCINT0_VECTOR)
        put_bits(chip, EIFR, 1U << (vector - INT0_VECTOR), false);
    else
        put_bits(chip, PCIFR, 1U << (vector - PCINT0_VECTOR), false);
}

const Peripheral pins_peripheral = {
    {PINB, PINB + DDR, PINB + PORT, PINC, PINC + DDR, PINC + PORT, PIND, PIND + DDR, PIND + PORT,
     PCIFR, EIFR, EIMSK, MCUCR, PCICR, EICRA, PCMSK0, PCMSK0 + 1, PCMSK0 + 2, DIDR0},
    .vectors = VECTOR(1) | VECTOR(2) | VECTOR(3) | VECTOR(4) | VECTOR(5),
    .reset = reset,
    .read = read,
    .write = write,
    .happen = happen,
    .requests = requests,
    .acknowledge = acknowledge,
};
