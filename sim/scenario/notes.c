/* The "notes" step: a tune such as "G4:1/2 A4 rest F#5:2", which becomes a row of sines. */

#include "base/number.h"
#include "scenario/sections.h"

#define FORM "write notes like A4, F#5:2, Bb3:1/2 or rest:1, with any length in beats"

typedef struct {
    double frequency; /* 0 for a rest */
    double length;
} Note;

typedef ARRAY(Note) Notes;

/* Equal temperament, from A4 = 440 Hz. */
static bool parse_pitch(Slice text, double *frequency)
{
    static const int from_a[] = {0, 2, -9, -7, -5, -4, -2}; /* an octave's number changes at C */
    *frequency = 0;
    if (slice_is(text, "rest") || slice_is(text, "r"))
        return true;
    const int letter = slice_is_empty(text) ? -1 : (*text.at++ | 0x20) - 'a';
    const int sharp = slice_skip(&text, "#") || slice_skip(&text, "\u266f");
    const int flat = !sharp && (slice_skip(&text, "b") || slice_skip(&text, "\u266d"));
    if (letter < 0 || letter > 6 || slice_length(text) != 1 || !is_digit(*text.at))
        return false;
    *frequency = 440 * exp2((from_a[letter] + sharp - flat) / 12.0 + (*text.at - '4'));
    return true;
}

static bool parse_beats(Slice text, double *beats)
{
    double below = 1;
    const bool is_fraction = slice_find(text, "/");
    if (!number_parse(slice_cut(&text, '/'), '.', beats) ||
        (is_fraction && !number_parse(text, '.', &below)))
        return false;
    *beats /= below;
    return *beats >= 1e-3 && *beats <= 1e6;
}

static bool parse_tune(const Field *field, double beat, Notes *notes)
{
    if (!cJSON_IsString(field->value))
        return FIELD_FAIL(field, "this must be text; " FORM);
    Slice rest = slice_of(field->value->valuestring);
    for (Slice word; !slice_is_empty(word = slice_word(&rest));) {
        Slice length = word;
        const Slice pitch = slice_cut(&length, ':');
        Note note = {.length = 1};
        if (slice_equals(word, "|")) /* a bar line */
            continue;
        if (!parse_pitch(pitch, &note.frequency) ||
            (pitch.end < word.end && !parse_beats(length, &note.length)))
            return FIELD_FAIL(field, "cannot read \"%.*s\"; " FORM, SLICE_ARGS(word));
        note.length *= beat;
        if (!ARRAY_PUSH(notes, note))
            return FAIL_MEMORY(field->error);
    }
    return true;
}

static void add_sine(Script *script, Step sine, double frequency, double phase, double length)
{
    sine.length = length;
    sine.sine.frequency = frequency;
    sine.sine.phase = phase;
    if (length > 1e-12)
        script->steps[script->count++] = sine;
}

/* Each note takes up the phase where the last left it. Before a silence it ends on a whole cycle, a
 * little early, so that there is no click. */
static void lay_out(const Notes *notes, Step sine, double gap, Script *script)
{
    double phase = 0;
    script->steps = memory_allocate(2 * notes->count, sizeof *script->steps);
    for (size_t i = 0; i < notes->count; i++) {
        const Note note = notes->items[i];
        const double next = i + 1 < notes->count ? notes->items[i + 1].frequency : 0;
        double sounded = note.frequency > 0 ? note.length : 0;
        if (note.frequency > 0 && (next == 0 || (next == note.frequency && gap > 0))) {
            const double room = note.length - (next > 0 ? lesser(gap, note.length / 2) : 0);
            const double cycles = floor(phase + room * note.frequency + 1e-9);
            sounded = cycles > 0 ? lesser((cycles - phase) / note.frequency, note.length) : room;
        }
        add_sine(script, sine, note.frequency, phase, sounded);
        add_sine(script, sine, 0, 0, note.length - sounded);
        phase = sounded < note.length ? 0 : fmod(phase + sounded * note.frequency, 1);
    }
}

bool read_notes(const Field *field, const Field *tune, const LevelScale *scale, Step *step)
{
    Step sine = {.kind = STEP_SINE};
    double beats_a_minute = 120;
    double silence = 0.02;
    Notes notes = {0};
    bool fine =
        read_swing(field, scale, &sine) &&
        field_quantity(MEMBER(field, "tempo"), UNIT_NONE, (Range){1, 1e5}, &beats_a_minute) &&
        field_quantity(MEMBER(field, "gap"), UNIT_SECOND, (Range){0, TIME_RANGE.max}, &silence);
    const bool is_list = cJSON_IsArray(tune->value);
    for (Field part = is_list ? field_first(tune) : *tune; fine && part.value;
         part = is_list ? field_next(&part) : (Field){0})
        fine = parse_tune(&part, 60 / beats_a_minute, &notes);
    fine = fine && (notes.count > 0 || FIELD_FAIL(tune, "there are no notes here; " FORM));
    if (fine) {
        step->repeat.times = 1;
        lay_out(&notes, sine, silence, &step->repeat.body);
    }
    free(notes.items);
    return fine;
}
