/* A scenario's source when it is firmware. */

#include "avr/build/sketch.h"
#include "avr/image_read.h"
#include "avr/pin_detect.h"
#include "base/path.h"
#include "platform/data.h"
#include "platform/system.h"
#include "scenario/sections.h"

#define ANALOG_WRITE_PERIOD 2.04e-3 /* seconds */

static bool read_watched_pin(const Field *field, size_t *pin)
{
    char *text = NULL;
    *pin = FIRMWARE_NO_PIN;
    const bool read =
        field_text(field, &text) &&
        (!text || (uno_pin_parse(slice_of(text), pin) && *pin < UNO_PIN_COUNT) ||
         FIELD_FAIL(field, "the Uno has no pin \"%.20s\"; use 0 to 13, or A0 to A5", text));
    free(text);
    return read;
}

static bool read_intended(const Field *field, Scenario *scenario)
{
    static const char *const keys[] = {"t1", "t2", "period", "frequency", "duty", NULL};
    Pwm pwm = {0};
    if (!field->value)
        return true;
    if (!field_object(field, keys) || !read_fixed_timing(field, &scenario->circuit, &pwm))
        return false;
    scenario->intended = (PeriodTiming){pwm.duty * pwm.period, (1 - pwm.duty) * pwm.period, 0};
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
    const Field file = field_member(source, "file");
    char *name = NULL;
    if ((!origin->image && !field_required(&file, "\"fade.ino\"")) || !field_path(&file, &name))
        return false;
    scenario->source_path = name ? find_file(json_line(file.value) > 0 ? origin->path : "", name)
                                 : text_copy(origin->path);
    free(name);
    if (origin->image) {
        *(firmware->image = NEW(Image)) = *origin->image;
        return true;
    }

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
    if (scenario->loop)
        return FIELD_FAIL(MEMBER(source, "loop"), "firmware goes on by itself; remove this");
    return read_watched_pin(&pin, &firmware->pins[0].number) &&
           read_board_inputs(source, scenario->circuit.pins[0].high, &firmware->inputs) &&
           read_intended(MEMBER(source, "intended"), scenario) &&
           (!firmware_is_closed_loop(firmware) ||
            field_required(&pin, "9, or give --pin, to say which pin drives the filter")) &&
           load_image(source, origin, scenario);
}

bool start_firmware(const Field *root, const Origin *origin, Scenario *scenario)
{
    Firmware *firmware = scenario->firmware;
    double limit = INFINITY;
    inputs_begin_again(&firmware->inputs);
    firmware->floats_low = scenario->device.kind;
    firmware->every_instruction = getenv("SHARKFIN_EVERY_INSTRUCTION") != NULL;
    if (scenario->start.kind == START_STEADY && firmware_is_closed_loop(firmware))
        return FIELD_FAIL(MEMBER(root, "start"),
                          "a closed loop has no steady state that is known beforehand; "
                          "give \"rest\" or a voltage");
    if (!check_board_inputs(MEMBER(root, "source"), scenario) ||
        !field_quantity(MEMBER(root, "duration"), UNIT_SECOND, TIME_RANGE, &limit))
        return false;

    firmware_restart(firmware, scenario->network, scenario->start.volts);
    if (!pin_detect(firmware, limit, origin->is_interactive, origin->progress, root->error))
        return FAIL_AT(root->error, "%s", scenario->source_path);
    firmware_measure_timing(firmware);
    if (origin->is_interactive && firmware->trace.edges.count < 2) /* a knob may yet set it going */
        firmware->period = ANALOG_WRITE_PERIOD;
    return true;
}
