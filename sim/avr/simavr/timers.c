/* Our timers, in the place of simavr's. Those never start, since they never see their registers. */
#include "avr/simavr/chip.h"

enum { GTCCR = 0x43, PRR = 0x64, ASSR = 0xb6, SYNCHRONISE = 0x80 };

/* An interrupt is wanted for as long as its flag and its mask are both set. */
static void ask_for_interrupts(Board *board, const Timer *timer)
{
    for (int flag = 0; flag < TIMER_FLAG_BITS; flag++) {
        avr_int_vector_t *vector = board->vectors[timer->spec->vectors[flag]];
        const bool wanted = (timer->flags & timer->mask) >> flag & 1;
        if (vector && wanted)
            avr_raise_interrupt(board->avr, vector);
        else if (vector)
            vector->pending = 0;
    }
}

/* The index of the timer whose event comes first. */
static size_t soonest(const Board *board)
{
    size_t first = 0;
    for (size_t i = 1; i < TIMER_COUNT; i++)
        if (board->next_events[i] < board->next_events[first])
            first = i;
    return first;
}

void timers_reach(Board *board, uint64_t cycle)
{
    for (size_t i; board->next_events[i = soonest(board)] <= cycle;) {
        Timer *timer = &board->timers[i];
        const Timer before = *timer;
        timer_step(timer, cycle);
        board->next_events[i] = timer_next_event(timer);
        if (timer->output[0] != before.output[0] || timer->output[1] != before.output[1])
            chip_refresh_pins(board, timer->cycle);
        if ((timer->flags ^ before.flags) & timer->mask)
            ask_for_interrupts(board, timer);
    }
}

static avr_cycle_count_t on_event(avr_t *avr, UNUSED avr_cycle_count_t when, void *context)
{
    Board *board = context;
    timers_reach(board, avr->cycle);
    const uint64_t next = board->next_events[soonest(board)];
    return next == TIMER_NEVER ? 0 : next;
}

/* For after a change to the timer. An event that has been put off does no harm by being awaited. */
static void reschedule(Board *board, const Timer *timer)
{
    const uint64_t awaited = board->next_events[soonest(board)];
    const uint64_t next = board->next_events[timer - board->timers] = timer_next_event(timer);
    if (next < awaited)
        avr_cycle_timer_register(board->avr, next - board->avr->cycle, on_event, board);
}

static void bring_up_to(Board *board, Timer *timer, uint64_t cycle)
{
    timers_reach(board, cycle);
    timer_step(timer, cycle);
}

static uint8_t read_register(UNUSED avr_t *avr, avr_io_addr_t address, void *context)
{
    Board *board = context;
    Timer *timer = board->timer_registers[address].timer;
    bring_up_to(board, timer, chip_read_cycle(board));
    return timer_read(timer, board->timer_registers[address].name);
}

static void write_register(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    Board *board = context;
    Timer *timer = board->timer_registers[address].timer;
    const TimerRegister name = board->timer_registers[address].name;
    bring_up_to(board, timer, chip_write_cycle(board));
    timer_write(timer, name, name == TIMER_FLAGS ? chip_bits_written(board, value) : value);
    if (name == TIMER_MASK) /* simavr's vectors look for it here */
        avr->data[address] = timer->mask;
    if (name == TIMER_MASK || name == TIMER_FLAGS)
        ask_for_interrupts(board, timer);
    if (name <= TIMER_CONTROL_C)
        chip_refresh_pins(board, timer->cycle);
    reschedule(board, timer);
}

/* GTCCR resets or holds the prescalers, and PRR cuts off a timer's clock. */
static void write_shared(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    Board *board = context;
    for (Timer *timer = board->timers; timer < board->timers + TIMER_COUNT; timer++) {
        bring_up_to(board, timer, chip_write_cycle(board));
        if (address == PRR) {
            timer->powered_down = value & timer->spec->power_bit;
        } else if (timer->prescaler_held || value & timer->spec->prescaler_reset_bit) {
            timer->prescaler_start = timer->cycle;
            timer->prescaler_held = value & SYNCHRONISE && value & timer->spec->prescaler_reset_bit;
        }
        reschedule(board, timer);
    }
    avr->data[address] = address == GTCCR && !(value & SYNCHRONISE) ? 0 : value;
}

static void write_asynchronous(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    Board *board = context;
    avr->data[address] = value & 0x60;
    if (value & 0x20)
        warnings_add(
            board->io.warnings,
            "Timer2's asynchronous clock is not modelled; it goes on counting the processor's");
}

void timers_attach(Board *board)
{
    for (size_t i = 0; i < TIMER_COUNT; i++) {
        const TimerSpec *spec = board->timers[i].spec = &timer_specs[i];
        board->next_events[i] = TIMER_NEVER;
        for (TimerRegister name = 0; name < TIMER_REGISTER_COUNT; name++) {
            const uint8_t address = spec->addresses[name];
            board->timer_registers[address].timer = &board->timers[i];
            board->timer_registers[address].name = name;
            if (address)
                board_intercept(board, address, read_register, write_register);
        }
    }
    board_intercept(board, GTCCR, NULL, write_shared);
    board_intercept(board, PRR, NULL, write_shared);
    board_intercept(board, ASSR, NULL, write_asynchronous);
}

void timers_acknowledge(Board *board, size_t vector)
{
    for (Timer *timer = board->timers; timer < board->timers + TIMER_COUNT; timer++)
        for (int flag = 0; flag < TIMER_FLAG_BITS; flag++)
            if (timer->spec->vectors[flag] == vector)
                timer->flags &= (uint8_t) ~(1 << flag);
}

void timers_warn(Board *board)
{
    static const struct {
        TimerWarning warning;
        const char *text;
    } warned[] = {
        {TIMER_WARN_EXTERNAL_CLOCK, "an external clock is not modelled, so it stands still"},
        {TIMER_WARN_INPUT_CAPTURE, "input capture is not modelled, so nothing is ever captured"},
        {TIMER_WARN_RESERVED_MODE,
         "its WGM bits select a reserved mode, which is run as normal mode"},
        {TIMER_WARN_COMPARE_CUT, "an OCR value had more bits than the mode of the moment, and the "
                                 "chip cuts those off; set the WGM bits first"},
        {TIMER_WARN_CAPTURE_LOCKED, "ICR1 was written in a mode that does not use it, and the "
                                    "chip ignores that; set the WGM bits first"},
    };
    for (size_t i = 0; i < TIMER_COUNT; i++) {
        const unsigned fresh = timer_warnings(&board->timers[i]) & ~board->warnings_given[i];
        board->warnings_given[i] |= fresh;
        for (size_t k = 0; k < COUNT_OF(warned); k++)
            if (fresh & warned[k].warning)
                warnings_add(board->io.warnings, "Timer%zu: %s", i, warned[k].text);
    }
}
