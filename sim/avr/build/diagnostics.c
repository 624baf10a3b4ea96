/* From all that the build tools print to the one error that the user should mend first. */

#include "avr/build/toolchain.h"
#include "base/path.h"
#include "base/text.h"

#define TOO_BIG "it does not fit the Uno's 32 KB of flash and 2 KB of RAM; use smaller arrays"

/* The first of these that the log mentions explains it. */
static const struct {
    const char *mark;
    const char *instead; /* of the line; or NULL to quote it */
    const char *advice;
} causes[] = {
    {".h: No such file", NULL,
     "; check the name, or install the library in your sketchbook's Arduino/libraries"},
    {": error: ", NULL, ""},
    {": fatal error: ", NULL, ""},
    {"undefined reference to `setup'", "it has no setup function; add void setup() {}", ""},
    {"undefined reference to `loop'", "it has no loop function; add void loop() {}", ""},
    {"undefined reference to `main'",
     "it has no main function; add one, or include Arduino.h for setup and loop", ""},
    {"undefined reference", NULL,
     "; define it, or keep the sketch's files in a folder of its own name"},
    {"multiple definition of `__vector", NULL,
     "; millis uses Timer0's overflow, tone Timer2, and Servo Timer1, so take another interrupt"},
    {"multiple definition", NULL, ""},
    {"is not within region", TOO_BIG, ""},
    {"will not fit in region", TOO_BIG, ""},
    {"Sketch too big", TOO_BIG, ""},
    {"Not enough memory", TOO_BIG, ""},
    {"platform not installed",
     "arduino-cli lacks the Uno's core; run arduino-cli core install arduino:avr", ""},
};

/* The linker's own failure says nothing that an earlier line has not. */
static Slice line_with(const char *log, const char *mark)
{
    for (Slice rest = slice_of(log); !slice_is_empty(rest);) {
        const Slice line = slice_trim(slice_cut(&rest, '\n'));
        if (slice_find(line, mark) && !slice_starts(line, "collect2"))
            return line;
    }
    return (Slice){0};
}

static Slice last_line(const char *log)
{
    Slice line = slice_trim(slice_of(log));
    for (const char *at = line.at; at < line.end; at++)
        if (*at == '\n')
            line.at = at + 1;
    return line;
}

/* A line that begins with a file in the workspace gets the user's own in its place. */
static void quote(const Build *build, Slice line, Error *error)
{
    static const char *const copies[] = {"/" BUILD_NAME "/", "/build/sketch/"};
    char *home = path_beside(build->path, "");
    error_set(error, "%s: ", build->path);
    for (size_t i = 0; i < COUNT_OF(copies); i++) {
        Slice rest = line;
        if (slice_skip(&rest, build->workspace) && slice_skip(&rest, copies[i])) {
            const bool is_main =
                slice_skip(&rest, BUILD_NAME ".ino") ||
                slice_skip(&rest, label_format(BUILD_NAME "%s", path_extension(build->path)).text);
            error_set(error, "%s", is_main ? build->path : home);
            line = rest;
        }
    }
    error_append(error, "%.*s", (int)fewer(slice_length(line), 600), line.at);
    text_make_printable(error->message);
    free(home);
}

/* Names that an Uno lacks, by how they begin. The first board that has one of them is taken. */
static const struct {
    const char *board, *names;
} other_boards[] = {
    {"an ESP32", "ledc esp_ esp32 dacWrite touchRead hw_timer_t mcpwm driver/ xTaskCreatePinned"},
    {"an ESP8266 or a Raspberry Pi Pico", "ESP8266 analogWriteRange analogWriteFreq'"},
    {"a Raspberry Pi Pico", "hardware/pwm pico/ pwm_set_ RP2040"},
    {"an STM32", "HardwareTimer stm32 HAL_ TIM1' TIM2'"},
    {"a Nano Every or another newer AVR", "TCA0 TCB0 PORTMUX"},
    {"a Leonardo or a Micro", "TCCR4D TCCR4E OCR4D PLLFRQ TC4H"},
    {"an ATtiny", "TCCR1' PWM1A PWM1B GIMSK PLLCSR CTC1' tiny"},
    {"a Mega 2560",
     "TCCR3 TCCR4 TCCR5 OCR3 OCR4 OCR5 ICR3 ICR4 ICR5 TCNT3 TCNT4 TCNT5 TIMSK3 TIMSK4 TIMSK5 OCR1C "
     "DDRE DDRH DDRL PORTE PORTH PORTL Serial1 Serial2 Serial3 A8' A9' A10' A11' A12' A13' A14' "
     "A15'"},
    {"a Due, a Zero, an Uno R4 or a Teensy",
     "analogWriteResolution analogReadResolution analogWriteFrequency REG_PWM REG_TC PwmOut DAC0"},
};

/* A ' after a name stands for its end. */
static bool has_name(Slice line, Slice name)
{
    const bool is_whole = name.end[-1] == '\'';
    const size_t length = slice_length(name) - is_whole;
    for (const char *at = line.at + 1; at + length < line.end; at++)
        if (memcmp(at, name.at, length) == 0 && !is_letter(at[-1]) && at[-1] != '_' &&
            !(is_whole && (is_letter(at[length]) || is_digit(at[length]))))
            return true;
    return false;
}

static const char *find_other_board(const char *log)
{
    for (size_t i = 0; i < COUNT_OF(other_boards); i++) {
        for (Slice rest = slice_of(log); !slice_is_empty(rest);) {
            Slice line = slice_cut(&rest, '\n');
            line.at = slice_find(line, "error: ");
            for (Slice names = slice_of(other_boards[i].names); line.at && !slice_is_empty(names);)
                if (has_name(line, slice_word(&names)))
                    return other_boards[i].board;
        }
    }
    return NULL;
}

void toolchain_explain(const Build *build, const char *log, Error *error)
{
    for (size_t i = 0; i < COUNT_OF(causes); i++) {
        const Slice line = line_with(log, causes[i].mark);
        if (!line.at)
            continue;
        quote(build, causes[i].instead ? slice_of(causes[i].instead) : line, error);
        const char *board = find_other_board(log);
        if (board)
            error_locate(error,
                         "this seems to be written for %s, and only an Uno or a Nano is emulated",
                         board);
        else
            error_append(error, "%s", causes[i].advice);
        return;
    }
    const Slice last = last_line(log);
    quote(build, slice_is_empty(last) ? slice_of("the compiler failed without a word") : last,
          error);
    error_append(error, "; %s/log.txt has all that the tools said", build->workspace);
}
