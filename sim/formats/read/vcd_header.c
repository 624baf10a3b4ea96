/* The declarations at the top of a VCD file. */

#include "formats/read/vcd_header.h"
#include "formats/capture.h"

enum { SECTION_LIMIT = 4096, SCOPE_DEPTH_LIMIT = 256 };

typedef struct {
    char path[SECTION_LIMIT]; /* "top.counter." */
    size_t outer_lengths[SCOPE_DEPTH_LIMIT];
    size_t depth;
    size_t bits; /* declared so far */
} Scopes;

bool vcd_word(Vcd *vcd, Slice *word)
{
    while (slice_is_empty(*word = slice_word(&vcd->line)))
        if (!input_line(vcd->input, &vcd->line))
            return false;
    return true;
}

/* Gathers the words up to $end, one space between each, unless `text` is NULL. */
static bool read_section(Vcd *vcd, char *text, Error *error)
{
    size_t length = 0;
    for (Slice word; vcd_word(vcd, &word);) {
        if (slice_equals(word, "$end"))
            return true;
        if (!text)
            continue;
        if (length + slice_length(word) + 2 > SECTION_LIMIT)
            return FAIL(error, "a declaration runs on without its $end; export the trace again");
        memcpy(text + length, word.at, slice_length(word));
        length += slice_length(word);
        text[length++] = ' ';
        text[length] = '\0';
    }
    return FAIL(error, "the file ends where $end should be; it was cut short, so export it again");
}

bool vcd_skip_section(Vcd *vcd, Error *error)
{
    return read_section(vcd, NULL, error);
}

static bool set_timescale(Vcd *vcd, Slice text, Error *error)
{
    static const char *const units[] = {"s", "ms", "us", "ns", "ps", "fs", "as"};
    Slice unit = text;
    if (decimal_scan(&unit, '.', &vcd->tick) && decimal_value(vcd->tick) > 0) {
        for (int i = 0; i < (int)COUNT_OF(units); i++) {
            if (slice_is(slice_trim(unit), units[i])) {
                for (; vcd->tick.digits % 10 == 0; vcd->tick.digits /= 10)
                    vcd->tick.exponent++;
                vcd->tick.exponent -= 3 * i;
                return true;
            }
        }
    }
    return FAIL(error, "cannot read the timescale \"%.*s\"; it should be like \"1 ns\"",
                SLICE_ARGS(slice_trim(text)));
}

static bool enter_scope(Scopes *scopes, Slice text, Error *error)
{
    slice_word(&text); /* module, task, ... */
    const Slice name = slice_trim(text);
    const size_t length = strlen(scopes->path);
    if (scopes->depth == SCOPE_DEPTH_LIMIT || length + slice_length(name) + 2 > SECTION_LIMIT)
        return FAIL(error, "its scopes nest too deeply; dump fewer levels of the design");
    scopes->outer_lengths[scopes->depth++] = length;
    if (!slice_is_empty(name))
        snprintf(scopes->path + length, SECTION_LIMIT - length, "%.*s.", (int)slice_length(name),
                 name.at);
    return true;
}

static bool parse_index(Slice text, long *index)
{
    double value;
    if (!number_parse(text, '.', &value) || fabs(value) > 1e9)
        return false;
    *index = lround(value);
    return true;
}

/* Takes "[7:0]" or "[3]" off the end of the name, if that is what numbers its bits. */
static Slice take_range(Slice name, VcdVariable *variable)
{
    variable->indexed = variable->width > 1;
    variable->left = (long)variable->width - 1;
    const char *open = name.end;
    while (open > name.at && *--open != '[')
        continue;
    if (open == name.at || !slice_ends(name, "]"))
        return name;

    Slice inside = {open + 1, name.end - 1};
    long left;
    long right;
    if (!parse_index(slice_cut(&inside, ':'), &left))
        return name;
    if (!parse_index(inside, &right))
        right = left;
    if ((size_t)labs(left - right) + 1 != variable->width)
        return name; /* a word of a memory, as in "ram[5]" */
    variable->indexed = true;
    variable->left = left;
    variable->right = right;
    return slice_trim((Slice){name.at, open});
}

static bool declare(Vcd *vcd, Scopes *scopes, Slice text, Error *error)
{
    const Slice type = slice_word(&text);
    const Slice size = slice_word(&text);
    const Slice code = slice_word(&text);
    long width;
    if (!parse_index(size, &width) || width < 0 || slice_is_empty(slice_trim(text)))
        return FAIL(error, "a $var should give a type, a width, a code and a name, as in "
                           "\"$var wire 1 ! pwm $end\"");

    VcdVariable variable = {.real = slice_find(type, "real") != NULL, .width = (size_t)width};
    if (variable.real || slice_is(type, "event") || slice_is(type, "string"))
        variable.width = 0;
    scopes->bits += variable.width + 1;
    if (scopes->bits > CAPTURE_CHANNEL_LIMIT)
        return FAIL(error, "it declares over %d signals and bits; dump only those that you need",
                    CAPTURE_CHANNEL_LIMIT);
    if (!ARRAY_RESERVE(&vcd->variables, vcd->variables.count + 1))
        return FAIL_MEMORY(error);

    const Slice own = take_range(slice_trim(text), &variable);
    char *name = text_format("%s%.*s", scopes->path, (int)slice_length(own), own.at);
    variable.name = slice_decode(slice_of(name));
    variable.code = slice_copy(code);
    free(name);
    vcd->variables.items[vcd->variables.count++] = variable;
    return true;
}

static bool read_declaration(Vcd *vcd, Scopes *scopes, Slice keyword, Error *error)
{
    char text[SECTION_LIMIT] = "";
    if (slice_equals(keyword, "$timescale"))
        return read_section(vcd, text, error) && set_timescale(vcd, slice_of(text), error);
    if (slice_equals(keyword, "$scope"))
        return read_section(vcd, text, error) && enter_scope(scopes, slice_of(text), error);
    if (slice_equals(keyword, "$var"))
        return read_section(vcd, text, error) && declare(vcd, scopes, slice_of(text), error);
    if (slice_equals(keyword, "$upscope") && scopes->depth > 0)
        scopes->path[scopes->outer_lengths[--scopes->depth]] = '\0';
    return vcd_skip_section(vcd, error);
}

bool vcd_read_header(Vcd *vcd, Warnings *warnings, Error *error)
{
    Scopes scopes = {.path = ""};
    bool begun = false; /* sigrok-cli may print a line of its own before the first keyword */
    for (Slice word; vcd_word(vcd, &word);) {
        if (slice_equals(word, "$enddefinitions")) {
            if (vcd->tick.digits == 0) {
                vcd->tick = (Decimal){1, -9, false};
                warnings_add(warnings, "it states no $timescale, so a tick is taken as 1 ns");
            }
            return vcd_skip_section(vcd, error);
        }
        if (*word.at != '$' && begun)
            return FAIL(error, "\"%.*s\" stands where a declaration or $enddefinitions should be",
                        SLICE_ARGS(word));
        begun = *word.at == '$';
        if (begun && !read_declaration(vcd, &scopes, word, error))
            return false;
    }
    return FAIL(error,
                "the file ends before $enddefinitions; it was cut short, so export it again");
}
