/* Changing the circuit: its stages, each part's value, and the load. */
#include "base/preferred.h"
#include "scenario/override.h"
#include "scenario/save.h"
#include "scope/knobs.h"
#include "scope/views/simulation.h"
#include "ui/dialogs/dialogs.h"

/* An LC stage's resistance keeps its inductor small, and any other's spares the pin. */
#define INDUCTOR_STAGE_OHMS 10.0
#define LEAST_STAGE_OHMS 1e3

static const char *const kind_names[] = {[STAGE_RC] = "RC low-pass",
                                         [STAGE_LC] = "LC low-pass",
                                         [STAGE_CR] = "Coupling capacitor",
                                         [STAGE_SALLEN_KEY] = "Sallen-Key"};

static const Circuit *circuit_of(const Ui *ui)
{
    return simulation_circuit(ui->workspace->scope.view);
}

static void change_stages(Ui *ui, const Circuit *circuit)
{
    cJSON *json = workspace_scenario(ui->workspace);
    scenario_put_filter(json, circuit);
    cJSON_DeleteItemFromObjectCaseSensitive(json, "caption"); /* which was about another circuit */
    workspace_edit(ui->workspace, json);
}

static double stage_tau(const Stage *stage)
{
    if (stage->kind == STAGE_LC)
        return sqrt(stage->l * stage->c);
    return stage->r * (stage->kind == STAGE_SALLEN_KEY ? stage->c2 : stage->c);
}

/* One of about that time constant, in parts that can be bought. */
static Stage stage_for(StageKind kind, double tau, double r)
{
    const double c = preferred_nearest(PREFERRED_USUAL, clamp(tau / r, 1e-12, 1));
    if (kind == STAGE_SALLEN_KEY)
        return (Stage){r, preferred_nearest(PREFERRED_USUAL, 2 * c), kind, .r2 = r, .c2 = c};
    if (kind == STAGE_LC) /* the resistor damps it */
        return (Stage){r, c, kind, .l = preferred_nearest(PREFERRED_USUAL, tau * r)};
    return (Stage){r, c, .kind = kind};
}

static void enter_kind(Ui *ui, int index, const char *text)
{
    Circuit circuit = *circuit_of(ui);
    Stage *stage = &circuit.stages[index];
    for (StageKind kind = 0; kind < COUNT_OF(kind_names); kind++)
        if (strcmp(text, kind_names[kind]) == 0 && kind != stage->kind)
            *stage = stage_for(kind, stage_tau(stage),
                               kind == STAGE_LC ? INDUCTOR_STAGE_OHMS
                                                : greater(stage->r, LEAST_STAGE_OHMS));
    change_stages(ui, &circuit);
}

static const char *kind_option(UNUSED const Ui *ui, UNUSED int amount, size_t index)
{
    return index < COUNT_OF(kind_names) ? kind_names[index] : NULL;
}

static void press_add(Ui *ui, UNUSED int amount)
{
    Circuit circuit = *circuit_of(ui);
    const Stage *last = &circuit.stages[circuit.stage_count - 1];
    circuit.stages[circuit.stage_count++] =
        stage_for(STAGE_RC, stage_tau(last), greater(last->r, LEAST_STAGE_OHMS));
    change_stages(ui, &circuit);
}

static void press_remove(Ui *ui, int index)
{
    Circuit circuit = *circuit_of(ui);
    memmove(circuit.stages + index, circuit.stages + index + 1,
            (--circuit.stage_count - (size_t)index) * sizeof(Stage));
    change_stages(ui, &circuit);
}

static void press_buffer(Ui *ui, int index)
{
    Circuit circuit = *circuit_of(ui);
    circuit.stages[index].buffered = !circuit.stages[index].buffered;
    change_stages(ui, &circuit);
}

static void enter_load(Ui *ui, UNUSED int amount, const char *text)
{
    const bool is_none =
        slice_is_empty(slice_trim(slice_of(text))) || slice_is(slice_of(text), "none");
    cJSON *json = workspace_scenario(ui->workspace);
    cJSON_DeleteItemFromObjectCaseSensitive(json, "load");
    if (!is_none)
        cJSON_AddStringToObject(json, "load", text);
    workspace_edit(ui->workspace, json);
}

static void enter_value(Ui *ui, int knob, const char *text)
{
    Workspace *workspace = ui->workspace;
    View *view = workspace->scope.view;
    Label outcome;
    if (knobs_type(view, label_format("%s %s", knobs_name(view, (Knob)knob), text).text, &outcome,
                   &workspace->alert))
        scope_notify(&workspace->scope, outcome);
}

/* Its amount is the knob plus one, or minus that. */
static void press_step(Ui *ui, int amount)
{
    Scope *scope = &ui->workspace->scope;
    scope_notify(scope, knobs_turn(scope->view, (Knob)(abs(amount) - 1), amount < 0 ? -1 : 1));
}

static void describe_value(Form *form, Knob knob)
{
    const View *view = form->ui->workspace->scope.view;
    const Box row = form_row(form, ROW_HEIGHT);
    const Label name = label_format("%s", knobs_title(view, knob));
    form_add(form, WIDGET_TEXT, box_part(row, 0, 0.32), name.text, (Control){0});
    form_add(form, WIDGET_FIELD, box_part(row, 0.32, 0.76), knobs_label(view, knob).text,
             (Control){.amount = (int)knob, .enter = enter_value, .name = name});
    form_add(form, WIDGET_BUTTON, box_part(row, 0.76, 0.88), "\u2212",
             (Control){press_step, -(int)knob - 1, .name = label_format("Less %s", name.text)});
    form_add(form, WIDGET_BUTTON, box_part(row, 0.88, 1), "+",
             (Control){press_step, (int)knob + 1, .name = label_format("More %s", name.text)});
}

static void describe_stage(Form *form, const Circuit *circuit, int index)
{
    const Stage *stage = &circuit->stages[index];
    const View *view = form->ui->workspace->scope.view;
    const Box row = form_row(form, ROW_HEIGHT);
    const Label name = label_format("Stage %d", index + 1);
    form_add(form, WIDGET_HEADING, box_part(row, 0, 0.32), name.text, (Control){0});
    form_add(form, WIDGET_CHOICE, box_part(row, 0.32, 0.88), kind_names[stage->kind],
             (Control){.amount = index, .enter = enter_kind, .option = kind_option, .name = name})
        ->aside = (Label){"\u25be"};
    form_add(form, WIDGET_BUTTON, box_part(row, 0.88, 1), "\u2715",
             (Control){press_remove, index, .name = label_format("Remove stage %d", index + 1),
                       .tip = {"Remove this stage"}})
        ->is_disabled = circuit->stage_count == 1;
    for (Knob knob = KNOB_PART; knob < KNOB_COUNT; knob++)
        if (view->knobs[knob].present && view->knobs[knob].name[1] == '1' + index)
            describe_value(form, knob);
    if (stage->kind != STAGE_SALLEN_KEY)
        form_switch(form, box_part(form_row(form, ROW_HEIGHT), 0.32, 1), "Buffer after it",
                    stage->buffered, press_buffer, index);
}

static void describe(Form *form)
{
    const View *view = form->ui->workspace->scope.view;
    const bool has_stages =
        view->scenario && !view->scenario->device.kind && circuit_of(form->ui)->stage_count > 0;
    if (!view->kind->set)
        form_paragraph(form, "This has no circuit to change.", INK_MUTED);
    if (has_stages) {
        const Circuit *circuit = circuit_of(form->ui);
        Form foot = form_foot(form, 2);
        for (size_t i = 0; i < circuit->stage_count; i++)
            describe_stage(form, circuit, (int)i);
        const Label load =
            isinf(circuit->load) ? (Label){"none"} : quantity_brief(circuit->load, UNIT_OHM);
        form_field(&foot, "Load", load.text, (Control){.enter = enter_load});
        form_button(&foot, form_row(&foot, ROW_HEIGHT), "Add a stage", press_add, 0)->is_disabled =
            circuit->stage_count == STAGE_LIMIT;
    }
    for (Knob knob = 0; knob < KNOB_COUNT; knob++)
        if (view->knobs[knob].present &&
            (knob >= KNOB_PART ? !has_stages : knob < KNOB_R || knob == KNOB_RELAXATION))
            describe_value(form, knob);
}

void circuit_open(Ui *ui, UNUSED int amount)
{
    static const Dialog dock = {"The circuit", .describe = describe};
    ui_show_dock(ui, ui->dock == &dock ? NULL : &dock);
}
