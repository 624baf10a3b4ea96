/* simavr's processor, under a loop of our own. Its own loop charges nothing for entering an
 * interrupt, runs two instructions after SEI or RETI where the chip runs one, and sleeps for real.
 */

#include "avr/simavr/chip.h"

#include <avr_eeprom.h>
#include <sim_core.h>
#include <stdarg.h>

enum {
    SMCR = 0x53,
    WDTCSR = 0x60,
    ENTRY_CYCLES = 4,
    WAKING_CYCLES = 4,
    /* simavr makes an access even when it finds it out of range, so all that one can reach exists.
     */
    DATA_REACH = 1 << 16,
    FLASH_REACH = 1 << 24,
};

#define STRAY "look for an array index out of range, a bad pointer or runaway recursion"

/* simavr has one logger for all, which is where it tells of an instruction that it does not know.
 */
static void on_log(avr_t *avr, UNUSED const int level, const char *format, UNUSED va_list arguments)
{
    Board *board = avr ? avr->custom.data : NULL;
    if (!board || board->fault)
        return;
    if (strstr(format, "Invalid Opcode"))
        board->fault = "it ran into something that is no instruction; " STRAY;
    else if (strstr(format, "Invalid write address") || strstr(format, "Invalid read address"))
        board->fault = "it used an address outside the Uno's RAM; " STRAY;
    if (board->fault)
        avr->state = cpu_Crashed;
}

static uint8_t *widened(uint8_t *old, const uint8_t *contents, size_t size, size_t reach)
{
    uint8_t *wide = memcpy(memory_allocate(reach, 1), contents, size);
    free(old);
    return wide;
}

void processor_open(Board *board)
{
    avr_global_logger_set(on_log);
    avr_t *avr = board->avr = avr_make_mcu_by_name("atmega328p");
    if (!avr || avr_init(avr) != 0)
        memory_exhausted();
    avr->custom.data = board;
    avr->frequency = (uint32_t)UNO_CLOCK;
    avr->run_cycle_limit = UINT32_MAX; /* many instructions a call, until an event is due */
    avr->data = widened(avr->data, avr->data, UNO_RAM_END + 1, DATA_REACH);
    avr->flash = widened(avr->flash, board->image->flash, UNO_FLASH_SIZE, FLASH_REACH);
    avr_eeprom_desc_t eeprom = {(uint8_t *)board->image->eeprom, 0, UNO_EEPROM_SIZE};
    avr_ioctl(avr, AVR_IOCTL_EEPROM_SET, &eeprom);
    for (size_t i = 0; i < avr->interrupts.vector_count; i++)
        board->vectors[avr->interrupts.vector[i]->vector] = avr->interrupts.vector[i];
}

void processor_close(Board *board)
{
    avr_terminate(board->avr);
    free(board->avr);
}

/* The lowest number comes first. 0 if none is waiting. */
static size_t waiting_vector(Board *board)
{
    avr_t *avr = board->avr;
    if (!avr_has_pending_interrupts(avr))
        return 0;
    for (size_t number = 1; number < UNO_VECTOR_COUNT; number++) {
        avr_int_vector_t *vector = board->vectors[number];
        if (vector && vector->pending && avr_regbit_get(avr, vector->enable))
            return number;
        if (vector)
            vector->pending = 0;
    }
    avr->interrupts.pending.read = avr->interrupts.pending.write;
    return 0;
}

static void enter_interrupt(Board *board, size_t number)
{
    avr_t *avr = board->avr;
    const size_t entry = number * avr->vector_size;
    /* avr-libc points each vector that has no handler at a jump back to the start. */
    if (image_jump_target(board->image, image_jump_target(board->image, entry) % UNO_FLASH_SIZE) ==
        0)
        warnings_add(board->io.warnings,
                     "interrupt %zu is enabled but has no ISR, so each time it comes the sketch "
                     "starts again",
                     number);
    _avr_push_addr(avr, avr->pc);
    avr_sreg_set(avr, S_I, 0);
    avr->pc = (avr_flashaddr_t)entry;
    avr->cycle += ENTRY_CYCLES + (board->asleep ? WAKING_CYCLES : 0U);
    board->asleep = false;

    /* simavr turns the watchdog's interrupt off after one, as the chip does only if WDE is set. */
    const uint8_t watchdog = avr->data[WDTCSR];
    avr_clear_interrupt(avr, board->vectors[number]);
    avr->data[WDTCSR] |= watchdog & 0x08 ? 0 : watchdog & 0x40;
    timers_acknowledge(board, number);
}

/* simavr sets interrupt_state below 0 when interrupts have just been enabled, and above 0 when one
 * is raised. While it is not 0, it runs one instruction at a time. */
static void serve_interrupts(Board *board)
{
    avr_t *avr = board->avr;
    const bool just_enabled = avr->interrupt_state < 0;
    const size_t number = waiting_vector(board);
    avr->interrupt_state = (int8_t)(number > 0);
    if (number > 0 && !just_enabled) {
        avr->state = cpu_Running;
        enter_interrupt(board, number);
    }
}

static void fall_asleep(Board *board)
{
    const uint8_t control = board->avr->data[SMCR];
    board->asleep = control & 1;
    if (!board->asleep)
        board->avr->state = cpu_Running;
    else if (control & 0x0e)
        warnings_add(board->io.warnings, "only idle sleep is modelled: in the deeper modes the "
                                         "timers run on, and no conversion starts by itself");
}

static avr_cycle_count_t do_nothing(UNUSED avr_t *avr, UNUSED avr_cycle_count_t when,
                                    UNUSED void *context)
{
    return 0;
}

static const char *find_fault(avr_t *avr)
{
    if (avr->run != avr_callback_run_raw) /* simavr has put a reset in its place */
        return "the watchdog timed out; call wdt_reset more often";
    if (avr->state != cpu_Running && avr->state != cpu_Sleeping)
        return "it ran off the end of its program; " STRAY;
    return NULL;
}

void processor_run(Board *board, uint64_t until)
{
    avr_t *avr = board->avr;
    if (avr->cycle < until)
        avr_cycle_timer_register(avr, until - avr->cycle, do_nothing, board);
    uint64_t idle = avr_cycle_timer_process(avr);
    while (avr->cycle < until && !board->fault) {
        if (avr->state == cpu_Sleeping) {
            avr->cycle += idle;
        } else {
            avr->pc = avr_run_one(avr);
            if (avr->state == cpu_Sleeping)
                fall_asleep(board);
        }
        idle = avr_cycle_timer_process(avr);
        if (!board->fault)
            board->fault = find_fault(avr);
        if (avr->interrupt_state != 0 && !board->fault) {
            serve_interrupts(board);
            idle = avr_cycle_timer_process(avr);
        }
    }
}
