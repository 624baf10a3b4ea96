/* The three timers, joined to the chip's registers, pins and interrupts. */
#include "avr/chip/peripheral.h"

enum { GTCCR = 0x43, ASSR = 0xb6, TSM = 0x80, AS2 = 0x20, EXCLK = 0x40, ICES1 = 0x40 };
enum { T0_PIN = 4, T1_PIN = 5, CAPTURE_PIN = 8 };
enum { CLOCK_ON_FALL = 6, CLOCK_ON_RISE = 7 }; /* the CS bits of Timer0 and Timer1 */

static void schedule(Chip *chip, const Timer *timer)
{
    uint64_t *events = chip->state.timer_events;
    events[timer - chip->state.timers] = timer_next_event(timer);
    chip->state.due[PERIPHERAL_TIMERS] = sooner(events[0], sooner(events[1], events[2]));
}

static bool is_noticed(const Chip *chip, size_t index)
{
    const Timer *timer = &chip->state.timers[index];
    const uint32_t own_pins = 1U << timer->spec->pins[0] | 1U << timer->spec->pins[1];
    return timer->mask || chip->state.flags_are_read[index] || chip->pins.watched & own_pins ||
           chip->pins.follow_pins || chip->state.adc.awaits_trigger;
}

uint64_t timers_next_noticed(const Chip *chip)
{
    uint64_t next = NEVER;
    for (size_t i = 0; i < TIMER_COUNT; i++)
        if (chip->state.timer_events[i] < next && is_noticed(chip, i))
            next = chip->state.timer_events[i];
    return next;
}

static void happen(Chip *chip)
{
    size_t i = 0;
    while (chip->state.timer_events[i] > chip->cycle)
        i++;
    Timer *timer = &chip->state.timers[i];
    const bool outputs[] = {timer->output[0], timer->output[1]};
    timer_step(timer, chip->cycle);
    schedule(chip, timer);
    chip->pins_are_stale |= timer->output[0] != outputs[0] || timer->output[1] != outputs[1];
    chip->effects += is_noticed(chip, i);
}

/* Returns NULL for a register that they share. The timer is brought up to date. */
static Timer *find_register(Chip *chip, uint8_t address, TimerRegister *name)
{
    for (Timer *timer = chip->state.timers; timer < chip->state.timers + TIMER_COUNT; timer++) {
        const uint8_t *found = memchr(timer->spec->addresses, address, TIMER_REGISTER_COUNT);
        if (found) {
            *name = (TimerRegister)(found - timer->spec->addresses);
            timer_step(timer, chip->cycle);
            return timer;
        }
    }
    return NULL;
}

static void watch_inputs(Chip *chip, const Timer *timer, TimerRegister name)
{
    const ptrdiff_t index = timer - chip->state.timers;
    const bool asks =
        name == TIMER_FLAGS || name == TIMER_CAPTURE_LOW || timer->mask >> TIMER_CAPTURE;
    if (index == 1 && asks && timer_mode(timer)->top_source != TOP_CAPTURE)
        pins_watch(chip, 1U << CAPTURE_PIN);
    if (index < 2 && (timer->control_b & 7) >= CLOCK_ON_FALL)
        pins_watch(chip, 1U << (T0_PIN + index));
}

static uint8_t read(Chip *chip, uint8_t address)
{
    TimerRegister name;
    Timer *timer = find_register(chip, address, &name);
    if (!timer)
        return chip->state.registers[address];
    bool *is_read = &chip->state.flags_are_read[timer - chip->state.timers];
    chip->effects += name == TIMER_COUNT_LOW || (name == TIMER_FLAGS && !*is_read);
    *is_read |= name == TIMER_FLAGS;
    watch_inputs(chip, timer, name);
    return timer_read(timer, name);
}

/* Only Timer2 can run in a sleep that is deeper than idle. */
void timers_follow_power(Chip *chip)
{
    const SleepMode sleep = chip->state.sleep;
    for (size_t i = 0; i < TIMER_COUNT; i++) {
        Timer *timer = &chip->state.timers[i];
        const bool has_clock =
            sleep == SLEEP_NONE || sleep == SLEEP_IDLE ||
            (i == 2 && (sleep == SLEEP_POWER_SAVE || sleep == SLEEP_EXTENDED_STANDBY));
        timer_step(timer, chip->cycle);
        timer->powered_down = !has_clock || has_bits(chip, PRR, timer->spec->power_bit);
        schedule(chip, timer);
    }
}

static void reset_prescalers(Chip *chip, uint8_t value)
{
    for (Timer *timer = chip->state.timers; timer < chip->state.timers + TIMER_COUNT; timer++) {
        timer_step(timer, chip->cycle);
        if (timer->prescaler_held || value & timer->spec->prescaler_reset_bit) {
            timer->prescaler_start = timer->cycle;
            timer->prescaler_held = value & TSM && value & timer->spec->prescaler_reset_bit;
        }
        schedule(chip, timer);
    }
    chip->state.registers[GTCCR] = value & TSM ? value : 0;
}

static void write_shared(Chip *chip, uint8_t address, uint8_t value)
{
    chip->state.registers[address] = address == ASSR ? value & (AS2 | EXCLK) : value;
    if (address == GTCCR)
        reset_prescalers(chip, value);
    if (address == PRR)
        timers_follow_power(chip);
    if (has_bits(chip, ASSR, AS2))
        warnings_add(
            chip->wiring.warnings,
            "Timer2's asynchronous clock is not modelled; it goes on counting the processor's");
}

/* analogWrite sets these again at each call. */
static bool is_idle_write(Timer *timer, TimerRegister name, uint8_t value)
{
    const uint16_t word =
        (uint16_t)(timer->spec->max > 0xff ? timer->temporary << 8 | value : value);
    switch (name) {
    case TIMER_CONTROL_A:
        return value == timer->control_a;
    case TIMER_COMPARE_A_LOW:
    case TIMER_COMPARE_B_LOW:
        return word == timer->buffer[name == TIMER_COMPARE_B_LOW];
    case TIMER_COMPARE_A_HIGH:
    case TIMER_COMPARE_B_HIGH:
        return value == timer->temporary;
    default:
        return false;
    }
}

static bool write(Chip *chip, uint8_t address, uint8_t value)
{
    TimerRegister name;
    Timer *timer = find_register(chip, address, &name);
    if (!timer) {
        write_shared(chip, address, value);
        return true;
    }
    if (is_idle_write(timer, name, value))
        return false;
    timer_write(timer, name, name == TIMER_FLAGS ? value & chip->state.bits_used : value);
    watch_inputs(chip, timer, name);
    schedule(chip, timer);
    chip->pins_are_stale |= name <= TIMER_CONTROL_C;
    return true;
}

void timers_see_edges(Chip *chip, uint32_t pins)
{
    const uint32_t levels = chip->pins.levels;
    for (size_t i = 0; i < 2; i++) {
        Timer *timer = &chip->state.timers[i];
        const int clock = levels >> (T0_PIN + i) & 1 ? CLOCK_ON_RISE : CLOCK_ON_FALL;
        if (pins >> (T0_PIN + i) & 1 && (timer->control_b & 7) == clock && !timer->powered_down) {
            timer_tick(timer);
            chip->pins_are_stale = true;
        }
    }
    Timer *timer = &chip->state.timers[1];
    if (pins >> CAPTURE_PIN & 1 && (levels >> CAPTURE_PIN & 1) == !!(timer->control_b & ICES1) &&
        timer_mode(timer)->top_source != TOP_CAPTURE) {
        timer_step(timer, chip->cycle);
        schedule(chip, timer);
        timer->capture = timer->count;
        timer->flags |= 1 << TIMER_CAPTURE;
    }
}

static void reset(Chip *chip)
{
    for (size_t i = 0; i < TIMER_COUNT; i++) {
        chip->state.timers[i] =
            (Timer){&timer_specs[i], chip->cycle, .prescaler_start = chip->cycle};
        chip->state.timer_events[i] = NEVER;
    }
}

static uint32_t requests(const Chip *chip)
{
    uint32_t vectors = 0;
    for (const Timer *timer = chip->state.timers; timer < chip->state.timers + TIMER_COUNT; timer++)
        for (int flag = 0; (timer->flags & timer->mask) >> flag; flag++)
            if ((timer->flags & timer->mask) >> flag & 1)
                vectors |= VECTOR(timer->spec->vectors[flag]);
    return vectors;
}

static void acknowledge(Chip *chip, size_t vector)
{
    for (Timer *timer = chip->state.timers; timer < chip->state.timers + TIMER_COUNT; timer++)
        for (int flag = 0; flag < TIMER_FLAG_BITS; flag++)
            if (timer->spec->vectors[flag] == vector)
                timer->flags &= (uint8_t) ~(1 << flag);
}

void timers_warn(const Chip *chip)
{
    static const struct {
        TimerWarning warning;
        const char *text;
    } warned[] = {
        {TIMER_WARN_RESERVED_MODE,
         "its WGM bits select a reserved mode, which is run as normal mode"},
        {TIMER_WARN_COMPARE_CUT, "an OCR value had more bits than the mode of the moment, and the "
                                 "chip cuts those off; set the WGM bits first"},
        {TIMER_WARN_CAPTURE_EARLY,
         "ICR1 was written before a mode that uses it; real chips keep the value, "
         "but the datasheet does not promise that, so set the WGM bits first"},
    };
    for (size_t i = 0; i < TIMER_COUNT; i++)
        for (size_t k = 0; k < COUNT_OF(warned); k++)
            if (timer_warnings(&chip->state.timers[i]) & warned[k].warning)
                warnings_add(chip->wiring.warnings, "Timer%zu: %s", i, warned[k].text);
}

/* clang-format off */
const Peripheral timers_peripheral = {
    {GTCCR, PRR, ASSR,
     0x35, 0x6e, 0x44, 0x45, 0x46, 0x47, 0x48,
     0x36, 0x6f, 0x80, 0x81, 0x82, 0x84, 0x85, 0x86, 0x87, 0x88, 0x89, 0x8a, 0x8b,
     0x37, 0x70, 0xb0, 0xb1, 0xb2, 0xb3, 0xb4},
    .vectors = VECTOR(17) - VECTOR(7),
    .reset = reset, .read = read, .write = write, .happen = happen, .requests = requests,
    .acknowledge = acknowledge,
};
/* clang-format on */
