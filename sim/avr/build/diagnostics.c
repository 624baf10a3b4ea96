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
    {".h: No such file", NULL, "; check the name, or install the library in ~/Arduino/libraries"},
    {": error: ", NULL, ""},
    {": fatal error: ", NULL, ""},
    {"undefined reference to `setup'", "it has no setup function; add void setup() {}", ""},
    {"undefined reference to `loop'", "it has no loop function; add void loop() {}", ""},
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
            const bool is_main = slice_skip(&rest, BUILD_NAME ".ino");
            error_set(error, "%s", is_main ? build->path : home);
            line = rest;
        }
    }
    error_append(error, "%.*s", (int)fewer(slice_length(line), 600), line.at);
    text_make_printable(error->message);
    free(home);
}

void toolchain_explain(const Build *build, const char *log, Error *error)
{
    for (size_t i = 0; i < COUNT_OF(causes); i++) {
        const Slice line = line_with(log, causes[i].mark);
        if (!line.at)
            continue;
        quote(build, causes[i].instead ? slice_of(causes[i].instead) : line, error);
        error_append(error, "%s", causes[i].advice);
        return;
    }
    quote(build, last_line(log), error);
    error_append(error, "; %s/log.txt has all that the tools said", build->workspace);
}
