/* libsimavr's processor, and nothing else of it: its registers are our chip's, and so are its
 * interrupts. The loop is ours too. */
#include "avr/board.h"

#include <avr_watchdog.h>
#include <sim_avr.h>
#include <sim_core.h>
#include <sim_io.h>

#include "avr/simavr/waits.h"
#include "base/quantity.h"

enum {
    FIRST_REGISTER = 0x20,
    ENTRY_CYCLES = 4,
    /* simavr makes an access even when it finds it out of range, so all that one can reach exists.
     */
    DATA_REACH = 1 << 16,
    FLASH_REACH = 1 << 24,
};

#define STRAY "look for an array index out of range, a bad pointer or runaway recursion"

struct Board {
    avr_t *avr;
    avr_io_t instructions; /* through which simavr tells of WDR */
    const Image *image;
    Chip chip;
    Waits waits;
    bool every_instruction;
    uint64_t stop;       /* of the instructions that are being run */
    uint64_t interrupts; /* entered so far */
    const char *fault;   /* why it stopped; NULL while it runs */
};

bool board_is_available(UNUSED Error *error)
{
    return true;
}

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

static unsigned opcode_after(const Board *board, size_t words)
{
    return image_word(board->image, board->avr->pc + 2 * words);
}

static bool tests_one_bit(unsigned opcode)
{
    return (opcode & 0xfd00) == 0x9900; /* SBIC, SBIS */
}

/* The cycle at which the instruction under way reads its register. A write takes effect one later.
 */
static uint64_t access_cycle(const Board *board)
{
    const unsigned opcode = opcode_after(board, 0);
    const bool is_quick = (opcode & 0xf000) == 0xb000 || tests_one_bit(opcode); /* IN, OUT */
    return board->avr->cycle + !is_quick;
}

/* Which bits the program wants of what it is reading, going by the next instruction. That is how
 * digitalRead's pin is known. */
static uint8_t bits_tested(const Board *board)
{
    const unsigned opcode = opcode_after(board, 0);
    const uint8_t *data = board->avr->data;
    const size_t length = (opcode & 0xfe0f) == 0x9000 ? 2 : 1; /* LDS is long */
    const unsigned fetch = opcode_after(board, length);
    const bool fetches_mask = (fetch & 0xfe08) == 0x8008; /* LDD from the stack's frame */
    const unsigned next = opcode_after(board, length + fetches_mask);
    const unsigned loaded = opcode >> 4 & 31;
    const unsigned first = next >> 4 & 31;
    const unsigned second = (next & 15) | (next >> 5 & 16);
    if (tests_one_bit(opcode))
        return (uint8_t)(1 << (opcode & 7));
    if ((next & 0xfc08) == 0xfc00 && first == loaded) /* SBRC, SBRS */
        return (uint8_t)(1 << (next & 7));
    if ((next & 0xf000) == 0x7000 && (first | 16) == loaded) /* ANDI */
        return (uint8_t)((next >> 4 & 0xf0) | (next & 15));
    if ((next & 0xfc00) == 0x2000 && (first == loaded) != (second == loaded)) /* AND */
        return fetches_mask ? data[(data[R_YL] + 256U * data[R_YH] + (fetch & 7)) % DATA_REACH]
                            : data[first == loaded ? second : first];
    return 0xff;
}

/* simavr runs instructions until its count of cycles is used up. */
static void stop_if_needed(Board *board)
{
    const Chip *chip = &board->chip;
    if (chip->state.requests || chip->state.wants_reset || chip_next_noticed(chip) < board->stop)
        board->avr->run_cycle_count = 0;
}

static uint8_t on_read(UNUSED avr_t *avr, avr_io_addr_t address, void *context)
{
    Board *board = context;
    const uint64_t effects = board->chip.effects;
    const uint8_t value =
        chip_read(&board->chip, (uint8_t)address, bits_tested(board), access_cycle(board));
    if (board->chip.effects != effects)
        stop_if_needed(board);
    return value;
}

static void on_write(UNUSED avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    Board *board = context;
    const unsigned opcode = opcode_after(board, 0);
    const bool is_sbi_or_cbi = (opcode & 0xfd00) == 0x9800;
    const uint8_t bits = (uint8_t)(is_sbi_or_cbi ? 1 << (opcode & 7) : 0xff);
    chip_write(&board->chip, (uint8_t)address, value, bits, access_cycle(board) + 1);
    stop_if_needed(board);
}

static int on_instruction(avr_io_t *io, uint32_t request, UNUSED void *parameter)
{
    Board *board = io->avr->custom.data;
    if (request == AVR_IOCTL_WATCHDOG_RESET) {
        chip_reach(&board->chip, io->avr->cycle);
        watchdog_restart(&board->chip);
    }
    return 0;
}

static uint8_t *widened(uint8_t *old, const uint8_t *contents, size_t size, size_t reach)
{
    uint8_t *wide = memcpy(memory_allocate(reach, 1), contents, size);
    free(old);
    return wide;
}

Board *board_open(const Image *image, Wiring wiring, bool every_instruction)
{
    Board *board = NEW(Board);
    board->image = image;
    board->every_instruction = every_instruction;
    chip_start(&board->chip, wiring, image->eeprom);
    waits_find(&board->waits, image);

    avr_global_logger_set(on_log);
    avr_t *avr = board->avr = avr_make_mcu_by_name("atmega328p");
    if (!avr)
        memory_exhausted();
    avr->init = NULL; /* which would add simavr's own peripherals */
    if (avr_init(avr) != 0)
        memory_exhausted();
    avr->custom.data = board;
    avr->data = widened(avr->data, avr->data, UNO_RAM_END + 1, DATA_REACH);
    avr->flash = widened(avr->flash, image->flash, UNO_FLASH_SIZE, FLASH_REACH);
    board->instructions = (avr_io_t){.kind = "sharkfin", .ioctl = on_instruction};
    avr_register_io(avr, &board->instructions);
    for (unsigned address = FIRST_REGISTER; address < REGISTER_END; address++) {
        if (address < R_SPL || address > R_SREG) {
            avr_register_io_read(avr, (avr_io_addr_t)address, on_read, board);
            avr_register_io_write(avr, (avr_io_addr_t)address, on_write, board);
        }
    }
    return board;
}

void board_close(Board *board)
{
    avr_terminate(board->avr);
    free(board->avr);
    free(board);
}

static void enter_interrupt(Board *board, size_t vector)
{
    avr_t *avr = board->avr;
    const size_t entry = vector * avr->vector_size;
    /* avr-libc points each vector that has no handler at a jump back to the start. */
    if (image_jump_target(board->image, image_jump_target(board->image, entry) % UNO_FLASH_SIZE) ==
        0)
        warnings_add(board->chip.wiring.warnings,
                     "interrupt %zu is enabled but has no ISR, so each time it comes the sketch "
                     "starts again",
                     vector);
    if (board->chip.state.sleep != SLEEP_NONE)
        avr->cycle = chip_wake(&board->chip);
    _avr_push_addr(avr, avr->pc);
    avr_sreg_set(avr, S_I, 0);
    avr->pc = (avr_flashaddr_t)entry;
    avr->cycle += ENTRY_CYCLES;
    board->interrupts++;
    chip_acknowledge(&board->chip, vector);
    chip_reach(&board->chip, avr->cycle);
}

/* RAM keeps what it holds. */
static void restart(Board *board)
{
    avr_t *avr = board->avr;
    chip_reset_by_watchdog(&board->chip);
    board->interrupts++;
    avr->pc = 0;
    memset(avr->sreg, 0, sizeof avr->sreg);
    _avr_sp_set(avr, UNO_RAM_END);
}

/* Until `stop`, or until something that needs a look. simavr also stops when interrupts have just
 * been enabled, and then leaves interrupt_state below 0. One more instruction comes before any
 * interrupt. */
static void run_instructions(Board *board, uint64_t stop)
{
    avr_t *avr = board->avr;
    const bool is_wanted = board->chip.state.requests && avr->sreg[S_I];
    uint64_t stride = is_wanted ? 1 : NEVER;
    if (!is_wanted && !board->every_instruction)
        stride = waits_cross(&board->waits, avr, &board->chip, board->interrupts, stop);
    board->stop = avr->cycle + sooner(stride, stop - avr->cycle);
    avr->run_cycle_count = board->stop - avr->cycle;
    avr->interrupt_state = 0;
    avr->pc = avr_run_one(avr);
    if (avr->state == cpu_Sleeping) {
        avr->state = cpu_Running;
        chip_reach(&board->chip, avr->cycle);
        chip_sleep(&board->chip);
    } else if (avr->state != cpu_Running && !board->fault) {
        board->fault = "it ran off the end of its program; " STRAY;
    }
}

bool board_run(Board *board, uint64_t until, Error *error)
{
    avr_t *avr = board->avr;
    Chip *chip = &board->chip;
    chip_recheck_inputs(chip);
    while (avr->cycle < until && !board->fault) {
        const uint64_t stop = later(sooner(until, chip_next_noticed(chip)), avr->cycle + 1);
        if (chip->state.sleep == SLEEP_NONE)
            run_instructions(board, stop);
        else
            avr->cycle = stop;
        chip_reach(chip, avr->cycle);
        if (chip->state.wants_reset)
            restart(board);
        if (avr->sreg[S_I] && avr->interrupt_state >= 0 && chip->state.requests &&
            chip_waiting_vector(chip))
            enter_interrupt(board, chip_waiting_vector(chip));
    }
    timers_warn(chip);
    return !board->fault ||
           FAIL(error, "the program crashed after %s: %s",
                quantity_label(uno_seconds(avr->cycle), UNIT_SECOND, 4).text, board->fault);
}

uint64_t board_cycle(const Board *board)
{
    return board->avr->cycle;
}

const ChipHistory *board_history(const Board *board)
{
    return &board->chip.history;
}
