#include "avr/simavr/waits.h"

/* In cycles. The program is looked at often while loops are being found, and seldom otherwise. */
enum { SHORTEST_STRIDE = 12, LONGEST_STRIDE = 512, STRIDE_GROWTH = 64 };
enum { WORTH_CROSSING = 128, LONGEST_ROUND = 600, LEAST_PATIENCE = 32, MOST_PATIENCE = 32768 };

/* What delay waits for in each round, and what a count of Timer0 is to micros. */
enum { DELAY_MICROSECONDS = 1000, MICROSECONDS_A_COUNT = 4 };

/* A countdown's mark is that of its first instruction, and says how many bytes its counter has. */
typedef enum { MARK_NONE, MARK_LONGEST_COUNTDOWN = 4, MARK_DELAY, MARK_INSIDE } Mark;

/* An instruction, and which of its bits must match. */
typedef struct {
    uint16_t code, mask;
} Pattern;

#define SBIW_1 ((Pattern){0x9701, 0xffcf})
#define DEC ((Pattern){0x940a, 0xfe0f})
#define SUBI_1 ((Pattern){0x5001, 0xff0f})
#define SBCI_0 ((Pattern){0x4000, 0xff0f})
#define MOVW ((Pattern){0x0100, 0xff00})
#define CALL ((Pattern){0x940e, 0xffff})

enum { BRCS = 0xf000, BRNE = 0xf401 };

static unsigned word_at(const uint8_t *flash, size_t word)
{
    return word < UNO_FLASH_SIZE / 2 ? flash[2 * word] | flash[2 * word + 1] * 256U : 0;
}

static bool is_at(const uint8_t *flash, size_t word, Pattern pattern)
{
    return (word_at(flash, word) & pattern.mask) == pattern.code;
}

static bool are_at(const uint8_t *flash, size_t word, const Pattern *patterns, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (!is_at(flash, word + i, patterns[i]))
            return false;
    return true;
}

static bool branches_back(const uint8_t *flash, size_t word, unsigned branch, size_t target)
{
    return word_at(flash, word) == (branch | ((target - word - 1) & 0x7f) << 3);
}

/* The register that holds one byte of the counter of the loop that begins at `word`. */
static size_t counter_register(const uint8_t *flash, size_t word, size_t byte)
{
    if (is_at(flash, word, SBIW_1))
        return 24 + 2 * (word_at(flash, word) >> 4 & 3) + byte;
    if (is_at(flash, word, DEC))
        return word_at(flash, word) >> 4 & 31;
    return 16 + (word_at(flash, word + byte) >> 4 & 15);
}

static void mark_countdown(Waits *waits, const uint8_t *flash, size_t word)
{
    size_t length = 1;
    if (is_at(flash, word, SUBI_1)) {
        uint32_t used = 1U << counter_register(flash, word, 0);
        while (length < MARK_LONGEST_COUNTDOWN && is_at(flash, word + length, SBCI_0) &&
               !(used >> counter_register(flash, word, length) & 1))
            used |= 1U << counter_register(flash, word, length++);
    } else if (!is_at(flash, word, SBIW_1) && !is_at(flash, word, DEC)) {
        return;
    }
    if (!branches_back(flash, word + length, BRNE, word))
        return;
    waits->marks[word] = (uint8_t)(is_at(flash, word, SBIW_1) ? 2 : length);
    memset(waits->marks + word + 1, MARK_INSIDE, length);
}

static bool is_micros(const uint8_t *flash, size_t word)
{
    /* in SREG; cli; four times lds; in TCNT0; sbis TIFR0, TOV0 */
    static const Pattern opening[] = {{0xb60f, 0xfe0f}, {0x94f8, 0xffff}, {0x9000, 0xfe0f},
                                      {0, 0},           {0x9000, 0xfe0f}, {0, 0},
                                      {0x9000, 0xfe0f}, {0, 0},           {0x9000, 0xfe0f},
                                      {0, 0},           {0xb406, 0xfe0f}, {0x9ba8, 0xffff}};
    return are_at(flash, word, opening, COUNT_OF(opening));
}

/* The mark goes where the time that has gone is compared with 1000. */
static void mark_delay(Waits *waits, const uint8_t *flash, size_t call)
{
    /* cp with r1, three times cpc, and breq: the test that some milliseconds are left */
    static const Pattern any_left[] = {
        {0x1401, 0xfe0f}, {0x0401, 0xfe0f}, {0x0401, 0xfe0f}, {0x0401, 0xfe0f}, {0xf001, 0xfc07}};
    /* sub and three times sbc; cpi 0xe8, sbci 3, and twice cpc with r1 */
    static const Pattern comparison[] = {{0x1800, 0xfc00}, {0x0800, 0xfc00}, {0x0800, 0xfc00},
                                         {0x0800, 0xfc00}, {0x3e08, 0xff0f}, {0x4003, 0xff0f},
                                         {0x0401, 0xfe0f}, {0x0401, 0xfe0f}};
    if (!is_at(flash, call, CALL) || !is_micros(flash, word_at(flash, call + 1)))
        return;
    size_t word = call + 2;
    while (is_at(flash, word, MOVW))
        word++;
    const size_t branch = word + COUNT_OF(comparison);
    const size_t test = call - COUNT_OF(any_left);
    if (are_at(flash, word, comparison, COUNT_OF(comparison)) &&
        (branches_back(flash, branch, BRCS, call) ||
         (branches_back(flash, branch, BRCS, test) &&
          are_at(flash, test, any_left, COUNT_OF(any_left))))) {
        memset(waits->marks + call, MARK_INSIDE, branch + 1 - call);
        waits->marks[word + COUNT_OF(comparison) / 2] = MARK_DELAY;
    }
}

void waits_find(Waits *waits, const Image *image)
{
    for (size_t word = 0; word < image->flash_used / 2; word++) {
        mark_countdown(waits, image->flash, word);
        mark_delay(waits, image->flash, word);
    }
    waits->patience = LEAST_PATIENCE;
}

/* Leaves out as many rounds as fit before `stop`, up to `most`, and returns how many. */
static uint64_t leave_out(Waits *waits, avr_t *avr, uint64_t round, uint64_t most, uint64_t stop)
{
    const uint64_t rounds = sooner(most, (stop - 1 - avr->cycle) / round);
    avr->cycle += rounds * round;
    if (rounds * round >= WORTH_CROSSING)
        waits->last_crossed = avr->cycle;
    return rounds;
}

/* Each byte of the counter takes a cycle, and the branch two. */
static void cross_countdown(Waits *waits, avr_t *avr, size_t bytes, uint64_t stop)
{
    uint8_t *counter[MARK_LONGEST_COUNTDOWN];
    uint64_t count = 0;
    for (size_t i = 0; i < bytes; i++) {
        counter[i] = &avr->data[counter_register(avr->flash, avr->pc / 2, i)];
        count |= (uint64_t)*counter[i] << 8 * i;
    }
    const uint64_t before_last = (count - 1) & ((UINT64_C(1) << 8 * bytes) - 1);
    count -= leave_out(waits, avr, bytes + 2, before_last, stop);
    for (size_t i = 0; i < bytes; i++)
        *counter[i] = (uint8_t)(count >> 8 * i);
}

/* The cycles for which delay will surely go on, if Timer0 counts as the Arduino core sets it. */
static uint64_t delay_left(const avr_t *avr, const Chip *chip)
{
    const Timer *timer = &chip->state.timers[0];
    const uint8_t *gone = &avr->data[16 + (word_at(avr->flash, avr->pc / 2) >> 4 & 12) +
                                     (word_at(avr->flash, avr->pc / 2) >> 4 & 2)];
    const unsigned microseconds = gone[0] | gone[1] * 256U;
    if (gone[2] || gone[3] || microseconds + MICROSECONDS_A_COUNT >= DELAY_MICROSECONDS ||
        timer_mode(timer)->slope > SLOPE_FAST || timer_mode(timer)->top_source != TOP_FIXED ||
        !(timer->mask & ~timer->flags & 1 << TIMER_OVERFLOW))
        return 0;
    const uint64_t counts = (DELAY_MICROSECONDS - microseconds) / MICROSECONDS_A_COUNT - 1;
    return counts * timer->spec->prescales[timer->control_b & 7];
}

static void begin_following(Waits *waits, const avr_t *avr, const Chip *chip, uint64_t interrupts)
{
    waits->is_following = true;
    waits->pc = avr->pc;
    waits->start = avr->cycle;
    waits->effects = chip->effects;
    waits->interrupts = interrupts;
}

static void stop_following(Waits *waits, const avr_t *avr, bool crossed)
{
    waits->is_following = false;
    waits->patience = crossed ? LEAST_PATIENCE : sooner(2 * waits->patience, MOST_PATIENCE);
    waits->next_try = avr->cycle + waits->patience;
}

/* One round is followed to learn its length. The last before the end is left to run, so that the
 * registers have the time again. */
static void cross_delay(Waits *waits, avr_t *avr, const Chip *chip, uint64_t interrupts,
                        uint64_t stop)
{
    const uint64_t round = avr->cycle - waits->start;
    const uint64_t left = sooner(delay_left(avr, chip), stop - avr->cycle);
    const bool knows_round =
        waits->is_following && waits->pc == avr->pc && waits->interrupts == interrupts;
    waits->is_following = false;
    waits->next_try = avr->cycle + MOST_PATIENCE;
    if (knows_round && left > 2 * round)
        leave_out(waits, avr, round, left / round - 1, stop);
    else if (!knows_round && left > 0)
        begin_following(waits, avr, chip, interrupts);
}

static void follow_round(Waits *waits, avr_t *avr, const Chip *chip, uint64_t stop)
{
    const uint64_t round = avr->cycle - waits->start;
    const bool is_delay = waits->marks[waits->pc / 2] == MARK_DELAY;
    if (round > LONGEST_ROUND || (!is_delay && chip->effects != waits->effects)) {
        stop_following(waits, avr, false);
    } else if (avr->pc == waits->pc && memcmp(waits->flags, avr->sreg, sizeof waits->flags) == 0 &&
               memcmp(waits->memory, avr->data, sizeof waits->memory) == 0) {
        leave_out(waits, avr, round, NEVER, stop);
        stop_following(waits, avr, waits->last_crossed == avr->cycle);
    }
}

uint64_t waits_cross(Waits *waits, avr_t *avr, const Chip *chip, uint64_t interrupts, uint64_t stop)
{
    const unsigned mark = avr->pc < UNO_FLASH_SIZE ? waits->marks[avr->pc / 2] : MARK_NONE;
    if (mark == MARK_DELAY) {
        cross_delay(waits, avr, chip, interrupts, stop);
    } else if (waits->is_following) {
        follow_round(waits, avr, chip, stop);
    } else if (mark == MARK_NONE && avr->cycle >= waits->next_try && avr->pc < UNO_FLASH_SIZE) {
        begin_following(waits, avr, chip, interrupts);
        memcpy(waits->memory, avr->data, sizeof waits->memory);
        memcpy(waits->flags, avr->sreg, sizeof waits->flags);
    }
    if (mark != MARK_NONE && mark <= MARK_LONGEST_COUNTDOWN)
        cross_countdown(waits, avr, mark, stop);
    if (waits->is_following || mark == MARK_INSIDE)
        return 1;
    return sooner(SHORTEST_STRIDE + (avr->cycle - waits->last_crossed) / STRIDE_GROWTH,
                  LONGEST_STRIDE);
}
