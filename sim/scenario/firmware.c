/* A scenario's source when it is firmware. */
#include <stdlib.h>

#include "avr/build/sketch.h"
#include "avr/pin_detect.h"
#include "base/path.h"
#include "platform/data.h"
#include "platform/system.h"
#include "scenario/sections.h"

static bool read_watched_pin(const Field *field, size_t *pin)
{
    char *text = NULL;
    *pin = FIRMWARE_NO_PIN;
    const bool read =
        field_text(field, &text) &&
        (!text || uno_pin_parse(slice_of(text), pin) ||
         FIELD_FAIL(field, "the Uno has no pin \"%.20s\"; use 0 to 13, or A0 to A5", text));
    free(text);
    return read;
}

static bool read_analog(const Field *field, AnalogInput *inputs)
{
    static const char *const keys[] = {"A0", "A1", "A2", "A3", "A4", "A5", NULL};
    static const char *const words[] = {"out", NULL};
    if (field->value && !field_object(field, keys))
        return false;
    for (size_t i = 0; keys[i]; i++) {
        const Field input = field_member(field, keys[i]);
        const bool is_word = cJSON_IsString(input.value) && is_letter(input.value->valuestring[0]);
        size_t word;
        inputs[i].kind = is_word ? ANALOG_OUTPUT : input.value ? ANALOG_FIXED : ANALOG_UNWIRED;
        if (!(is_word ? field_choice(&input, words, &word)
                      : field_quantity(&input, UNIT_VOLT, VOLTAGE_RANGE, &inputs[i].volts)))
            return false;
    }
    return true;
}

static bool read_intended(const Field *field, Scenario *scenario)
{
    static const char *const keys[] = {"t1", "t2", "period", "frequency", "duty", NULL};
    Pwm pwm = {0};
    if (!field->value)
        return true;
    if (!field_object(field, keys) || !read_fixed_timing(field, &scenario->circuit, &pwm))
        return false;
    scenario->intended = (PeriodTiming){pwm.duty * pwm.period, (1 - pwm.duty) * pwm.period};
    return true;
}

/* A sketch's folder stands for the sketch, and a bare name that is no file for a bundled one. */
static char *find_file(const char *beside, const char *name)
{
    char *path = path_beside(beside, name);
    if (system_path_kind(path) == PATH_MISSING && !strpbrk(name, "./")) {
        char *bundled = data_path(DATA_SKETCHES, name);
        const bool is_bundled = system_path_kind(bundled) == PATH_FOLDER;
        free(is_bundled ? path : bundled);
        path = is_bundled ? bundled : path;
    }
    char *sketch = sketch_in_folder(path);
    if (!sketch)
        return path;
    free(path);
    return sketch;
}

static bool load_image(const Field *source, const Origin *origin, Scenario *scenario)
{
    Firmware *firmware = scenario->firmware;
    if (origin->image) {
        scenario->source_path = text_copy(origin->path);
        *(firmware->image = NEW(Image)) = *origin->image;
        return true;
    }
    const Field file = field_member(source, "file");
    char *name = NULL;
    if (!field_required(&file, "\"fade.ino\"") || !field_path(&file, &name))
        return false;
    scenario->source_path = find_file(json_line(file.value) > 0 ? origin->path : "", name);
    free(name);

    Input input;
    if (input_open(&input, scenario->source_path, origin->progress, file.error)) {
        firmware->image = image_read(&input, file.error);
        input_close(&input);
    }
    if (!firmware->image)
        field_locate(&file);
    return firmware->image != NULL;
}

bool read_firmware(const Field *source, const Origin *origin, Scenario *scenario)
{
    Firmware *firmware = scenario->firmware = NEW(Firmware);
    const Field pin = field_member(source, "pin");
    const Field analog = field_member(source, "analog");
    const Field intended = field_member(source, "intended");
    const Field loop = field_member(source, "loop");
    if (scenario->loop)
        return FIELD_FAIL(&loop, "firmware goes on by itself; remove this");
    return read_watched_pin(&pin, &firmware->pin) && read_analog(&analog, firmware->inputs) &&
           read_intended(&intended, scenario) &&
           (!firmware_is_closed_loop(firmware) ||
            field_required(&pin, "9, or give --pin, to say which pin drives the filter")) &&
           load_image(source, origin, scenario);
}

bool start_firmware(const Field *root, const Origin *origin, Scenario *scenario)
{
    Firmware *firmware = scenario->firmware;
    const Field start = field_member(root, "start");
    const Field duration = field_member(root, "duration");
    double limit = INFINITY;
    if (scenario->start.kind == START_STEADY && firmware_is_closed_loop(firmware))
        return FIELD_FAIL(&start, "a closed loop has no steady state that is known beforehand; "
                                  "give \"rest\" or a voltage");
    if (!field_quantity(&duration, UNIT_SECOND, TIME_RANGE, &limit))
        return false;

    firmware_restart(firmware, &scenario->circuit, scenario->start.volts);
    if (firmware->pin == FIRMWARE_NO_PIN) {
        if (!pin_detect_run(firmware, limit, origin->progress, root->error) ||
            !pin_detect_choose(firmware, root->error))
            return FAIL_AT(root->error, "%s", scenario->source_path);
        firmware_restart(firmware, &scenario->circuit, scenario->start.volts);
    }
    if (!pin_detect_run(firmware, limit, origin->progress, root->error))
        return false;
    firmware_measure_timing(firmware);
    return true;
}

bool scenario_run_firmware(Scenario *scenario, double until, const Progress *progress, Error *error)
{
    Firmware *firmware = scenario->firmware;
    if (!firmware)
        return true;
    while (firmware->reached < until && !firmware->crashed) {
        if (!progress_report(progress, "running the firmware", firmware->reached / until, error))
            return false;
        firmware_advance(firmware);
    }
    if (firmware->crashed && firmware->reached <= until)
        return FAIL(error, "%s: %s", scenario->source_path, firmware->crash.message);
    for (size_t i = 0; i < firmware->warnings.count; i++)
        warnings_add(&scenario->warnings, "%s", firmware->warnings.items[i]);
    if (firmware->serial.forgot)
        warnings_add(&scenario->warnings,
                     "the sketch printed over 1 MiB, and only the end of that is kept");
    pin_detect_warn(firmware, &scenario->warnings);
    return true;
}
