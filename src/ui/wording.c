#include "ui/wording.h"

#include "base/path.h"
#include "base/text.h"

#define IN_COMPARISON(name) name ", under File, Compare a capture"

static const struct {
    const char *option, *control;
} controls[] = {
    {"--sheet", IN_COMPARISON("Sheet")},
    {"--output", IN_COMPARISON("Output")},
    {"--input", IN_COMPARISON("Input")},
    {"--time-unit", IN_COMPARISON("Time unit")},
    {"--rate", IN_COMPARISON("Sample rate")},
    {"--scale", IN_COMPARISON("Volts a unit")},
    {"--pin", "Pin, under Circuit, Sketch"},
    {"source.analog", "its knob, under Circuit, Sketch"},
    {"source.buttons", "its button, under Circuit, Sketch"},
    {"source.serial", "Send, under Circuit, Sketch"},
};

static bool has_option(Slice clause)
{
    for (const char *at = clause.at; at + 2 < clause.end; at++)
        if ((at == clause.at || at[-1] == ' ') && at[0] == '-' &&
            ((at[1] == '-' && is_letter(at[2])) || (at[1] == 'o' && at[2] == ' ')))
            return true;
    return false;
}

/* One that names the fault's place, as in "file: --sheet: there is no ...", is simply left out. */
static void append_without_options(Error *words, Slice clause)
{
    while (!slice_is_empty(clause)) {
        const Slice word = slice_word(&clause);
        if (!has_option(word))
            error_append(words, "%s%.*s", words->message[0] ? " " : "", (int)slice_length(word),
                         word.at);
    }
}

static const char *without_folder(const char *message)
{
    const char *colon = strstr(message, ": ");
    char *place = slice_copy((Slice){message, colon ? colon : message});
    const size_t folder = path_is_absolute(place) ? (size_t)(path_name(place) - place) : 0;
    free(place);
    return message + folder;
}

Error wording_for_window(const char *message, bool is_at_hand)
{
    message = without_folder(message);
    Error words = {""};
    const char *control = NULL;
    for (Slice rest = slice_of(message); !slice_is_empty(rest);) {
        const Slice clause = slice_cut(&rest, ';');
        const char *named = NULL;
        for (size_t i = 0; i < COUNT_OF(controls) && !named; i++)
            named = slice_find(clause, controls[i].option) ? controls[i].control : NULL;
        if (clause.at == message && has_option(clause))
            append_without_options(&words, clause);
        else if (clause.at == message || (!named && !has_option(clause)))
            error_append(&words, "%s%.*s", clause.at == message ? "" : ";",
                         (int)slice_length(clause), clause.at);
        control = control ? control : named;
    }
    if (control)
        error_append(&words, "; see %.*s", (int)strcspn(control, is_at_hand ? "," : ""), control);
    return words;
}
