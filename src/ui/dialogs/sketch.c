/* A sketch's controls: a knob or a button for each input that it reads, and the serial monitor. */
#include "scenario/override.h"
#include "scope/timebase.h"
#include "ui/dialogs/dialogs.h"

/* In seconds. A click may be over within one frame, and a sketch waits for its button to stop
 * bouncing. */
#define SHORTEST_PRESS 0.08

enum { FEWEST_MONITOR_LINES = 2, KNOB_STEPS = 100 };

static Firmware *firmware_of(const Ui *ui)
{
    const Scenario *scenario = ui->workspace->scope.view->scenario;
    return scenario ? scenario->firmware : NULL;
}

static double supply_of(const Firmware *firmware)
{
    return firmware->network->circuit.pins[0].high;
}

typedef enum { NO_CONTROL, BY_KNOB, BY_BUTTON, BY_SWITCH } InputControl;

static InputControl control_for(const Firmware *firmware, size_t pin)
{
    const PinHistory *histories[] = {&firmware->survey.pins[pin], &firmware->history.pins[pin]};
    const InputKind kind = firmware->inputs.pins[pin].kind;
    if (firmware_node_at(firmware, &firmware->network->circuit, pin) != NODE_LIMIT)
        return NO_CONTROL;
    if (histories[0]->was_converted || histories[1]->was_converted)
        return BY_KNOB;
    if (kind != WIRED_TO_BUTTON && !histories[0]->was_read && !histories[1]->was_read)
        return NO_CONTROL;
    return kind == WIRED_TO_VOLTS ? BY_SWITCH : BY_BUTTON;
}

static double volts_now(const Firmware *firmware, size_t pin)
{
    return greater(
        0, input_volts(&firmware->inputs.pins[pin], uno_cycle(firmware_open_time(firmware)) + 1));
}

static void change_input(Ui *ui, size_t pin, double time, double volts)
{
    input_changes_add(&firmware_of(ui)->inputs.pins[pin].by_hand, time, volts);
    ui->workspace->scope.changes++;
}

static void slide_knob(Ui *ui, int pin, double place)
{
    const Firmware *firmware = firmware_of(ui);
    if (firmware)
        change_input(ui, (size_t)pin, firmware_open_time(firmware),
                     supply_of(firmware) * round(KNOB_STEPS * place) / KNOB_STEPS);
}

static void press_switch(Ui *ui, int pin)
{
    const Firmware *firmware = firmware_of(ui);
    slide_knob(ui, pin, volts_now(firmware, (size_t)pin) < supply_of(firmware) / 2);
}

/* A button that nobody has described goes to ground if the pin is pulled up, and otherwise to the
 * supply. */
static void press_button(Ui *ui, int pin)
{
    Firmware *firmware = firmware_of(ui);
    PinInput *input = &firmware->inputs.pins[pin];
    if (input->kind == WIRED_TO_NOTHING) {
        const bool is_pulled_up = firmware->history.pins[pin].was_pulled_up;
        input->volts = is_pulled_up ? supply_of(firmware) : 0;
        input->pressed = supply_of(firmware) - input->volts;
        input->kind = WIRED_TO_BUTTON;
    }
    change_input(ui, (size_t)pin, firmware_open_time(firmware), input->pressed);
}

static void release_button(Ui *ui, int pin)
{
    const Firmware *firmware = firmware_of(ui);
    const Numbers *times = firmware ? &firmware->inputs.pins[pin].by_hand.times : &(Numbers){0};
    if (times->count > 0)
        change_input(
            ui, (size_t)pin,
            greater(firmware_open_time(firmware), times->items[times->count - 1] + SHORTEST_PRESS),
            firmware->inputs.pins[pin].volts);
}

static void enter_line(Ui *ui, UNUSED int amount, const char *text)
{
    snprintf(ui->serial_line, sizeof ui->serial_line, "%s", text);
}

static void press_send(Ui *ui, UNUSED int amount)
{
    Firmware *firmware = firmware_of(ui);
    char *line = text_format("%s\n", ui->serial_line);
    inputs_send(&firmware->inputs, firmware_open_time(firmware), line);
    free(line);
    ui->serial_line[0] = '\0';
}

static void enter_pin(Ui *ui, UNUSED int amount, const char *text)
{
    cJSON *json = workspace_scenario(ui->workspace);
    scenario_replace(json, "source.pin", text, &ui->workspace->alert);
    workspace_edit(ui->workspace, json);
}

static void press_pin(Ui *ui, int pin)
{
    enter_pin(ui, 0, uno_pin_name((size_t)pin).text);
}

/* A sketch that waits for its user gives no sign of its pin until then. */
static void offer_moving_pin(Form *form, const Firmware *firmware)
{
    const PinHistory *pins = firmware->history.pins;
    size_t busiest = 0;
    for (size_t pin = 0; pin < UNO_PIN_COUNT; pin++)
        if (pins[pin].edges > pins[busiest].edges)
            busiest = pin;
    if (pins[busiest].edges > 0 && pins[firmware->pins[0].number].edges == 0)
        form_button(form, form_row(form, ROW_HEIGHT),
                    label_format("Pin %s moves: show it", uno_pin_name(busiest).text).text,
                    press_pin, (int)busiest);
}

/* The outputs come first. */
static const char *pin_option(const Ui *ui, UNUSED int amount, size_t index)
{
    static const char *const names[UNO_PIN_COUNT] = {"0",  "1",  "2",  "3",  "4",  "5",  "6",
                                                     "7",  "8",  "9",  "10", "11", "12", "13",
                                                     "A0", "A1", "A2", "A3", "A4", "A5"};
    const Firmware *firmware = firmware_of(ui);
    for (int outputs = 1; outputs >= 0 && firmware; outputs--)
        for (size_t pin = 0; pin < UNO_PIN_COUNT; pin++)
            if ((firmware->survey.pins[pin].was_output || firmware->history.pins[pin].was_output) ==
                    outputs &&
                index-- == 0)
                return names[pin];
    return NULL;
}

static void press_other_pins(Ui *ui, UNUSED int amount)
{
    ui->workspace->scope.display.other_pins ^= true;
}

/* Numbers are printed far more slowly than PWM comes. */
static void press_plotter(Ui *ui, UNUSED int amount)
{
    const double span = 5;
    Scope *scope = &ui->workspace->scope;
    scope->display.plotter ^= true;
    timebase_zoom(scope,
                  scope->display.plotter ? greater(scope->frame.span, span)
                                         : view_usual_span(scope->view),
                  ABOUT_TRIGGER);
}

static void describe_inputs(Form *form, const Firmware *firmware)
{
    Box row = {0};
    int buttons = 0;
    for (size_t pin = 0; pin < UNO_INPUT_COUNT; pin++) {
        const InputControl control = control_for(firmware, pin);
        const Label name =
            label_format("%s %s", control == BY_KNOB ? "Knob on" : "Pin", uno_pin_name(pin).text);
        const double volts = volts_now(firmware, pin);
        if (control == BY_KNOB) {
            Widget *knob = form_add(form, WIDGET_SLIDER, form_row(form, 2.3), name.text,
                                    (Control){.amount = (int)pin, .slide = slide_knob});
            knob->aside = label_format("%.2f V", volts);
            knob->place = volts / supply_of(firmware);
        } else if (control != NO_CONTROL) {
            row = buttons % 2 == 0 ? form_row(form, ROW_HEIGHT) : row;
            const Box box = box_part(row, buttons % 2 / 2.0, (buttons % 2 + 1) / 2.0);
            buttons++;
            if (control == BY_SWITCH)
                form_switch(form, box, label_format("%s high", name.text).text,
                            volts >= supply_of(firmware) / 2, press_switch, (int)pin);
            else
                form_add(form, WIDGET_BUTTON, box,
                         label_format("Button on %s", uno_pin_name(pin).text).text,
                         (Control){press_button, (int)pin, .release = release_button})
                    ->is_on = form->ui->held.release && form->ui->held.amount == (int)pin;
        }
    }
}

/* As many of the last lines as there is room for. */
static void describe_monitor(Form *form, const Firmware *firmware)
{
    const Scope *scope = &form->ui->workspace->scope;
    const Slice all = serial_until(
        &firmware->serial,
        scope->running ? scope->view->known.max
                       : lesser(scope->frame.from + scope->frame.span, scope->view->known.max));
    const double line_height = round(CANVAS_LEADING * form->font.size);
    int lines = (int)greater(
        (box_bottom(form->box) - form->y - form->ui->scrolls[LAYER_DOCK] * form->font.size) /
            line_height,
        FEWEST_MONITOR_LINES);
    Slice rest = {all.end, all.end};
    while (rest.at > all.at && slice_length(rest) < FIELD_LIMIT &&
           (rest.at == all.end || rest.at[-1] != '\n' || --lines > 0))
        rest.at--;
    while (!slice_is_empty(rest)) {
        char *line = slice_copy(slice_trim(slice_cut(&rest, '\n')));
        form_add(form, WIDGET_TEXT, form_row(form, CANVAS_LEADING), line, (Control){0})->ink =
            INK_FOURTH;
        free(line);
    }
}

static void describe(Form *form)
{
    const Ui *ui = form->ui;
    const Firmware *firmware = firmware_of(ui);
    const Display *display = &ui->workspace->scope.display;
    if (!firmware) {
        form_paragraph(form, "Open a sketch to see its controls.", INK_MUTED);
        return;
    }
    const bool has_serial =
        firmware->survey.listens || firmware->history.listens || firmware->serial.bytes.count > 0;
    Form foot = form_foot(form, has_serial);
    form_field(form, "Pin", uno_pin_name(firmware->pins[0].number).text,
               (Control){.enter = enter_pin, .option = pin_option});
    const Box row = form_row(form, ROW_HEIGHT);
    form_switch(form, box_part(row, 0, 0.5), "Other pins", display->other_pins, press_other_pins,
                0);
    form_switch(form, box_part(row, 0.5, 1), "Plotter", display->plotter, press_plotter, 0)
        ->is_disabled = !has_serial;
    describe_inputs(form, firmware);
    offer_moving_pin(form, firmware);
    if (!has_serial)
        return;
    describe_monitor(form, firmware);
    form_add(&foot, WIDGET_FIELD, box_part(foot.box, 0, 0.74), ui->serial_line,
             (Control){press_send, .enter = enter_line, .name = {"Serial"},
                       .tip = {"A line to send to the sketch"}});
    form_button(&foot, box_part(foot.box, 0.74, 1), "Send", press_send, 0);
}

static const Dialog sketch_dock = {"The sketch", .describe = describe};

void sketch_open(Ui *ui, UNUSED int amount)
{
    ui_show_dock(ui, ui->dock == &sketch_dock ? NULL : &sketch_dock);
}

/* It opens by itself for a sketch that has inputs or prints, but not on a slide. */
void sketch_follow(Ui *ui, bool is_new_document)
{
    const Firmware *firmware = firmware_of(ui);
    if (!is_new_document)
        return;
    bool is_wanted = firmware && firmware->survey.listens;
    for (size_t pin = 0; firmware && pin < UNO_INPUT_COUNT; pin++)
        is_wanted |= control_for(firmware, pin) != NO_CONTROL;
    if (is_wanted && !workspace_document(ui->workspace)->recipe.slide)
        ui_show_dock(ui, &sketch_dock);
    else if (ui->dock == &sketch_dock)
        ui_show_dock(ui, NULL);
}
