/* Choosing parts for a ripple, on another thread. */
#include "base/preferred.h"
#include "circuit/steady.h"
#include "scenario/save.h"
#include "scope/views/simulation.h"
#include "ui/dialogs/dialogs.h"

static bool can_design(const View *view)
{
    const Circuit *circuit = view->scenario ? simulation_circuit(view) : NULL;
    return circuit && circuit->stage_count > 0 && !view->scenario->device.kind &&
           circuit->pins[0].r_high == circuit->pins[0].r_low && !view->scenario->pwm.dithered;
}

static void search(void *context)
{
    DesignSearch *design = context;
    for (size_t i = 0; i < DESIGN_CANDIDATES; i++) {
        if (i < DESIGN_STAGE_LIMIT)
            design->results[i] = design_filter(&design->target, i + 1);
        else
            design->results[i] = design->is_active
                                     ? design_active(&design->target, i - DESIGN_STAGE_LIMIT + 2)
                                     : (Design){0};
    }
}

static void start(Ui *ui, double ripple)
{
    const View *view = ui->workspace->scope.view;
    DesignSearch *design = &ui->design;
    design->target = (DesignTarget){.pin = *simulation_circuit(view),
                                    .amplifier = view->scenario->mapping,
                                    .period = view->period,
                                    .bins = view->scenario->pwm.bins,
                                    .ripple = ripple,
                                    .band = SETTLING_BAND,
                                    .current = DESIGN_USUAL_CURRENT,
                                    .droop = DESIGN_USUAL_DROOP,
                                    .series = PREFERRED_USUAL};
    design->target.pin.dc_gain = 1;
    const double swing =
        range_width(ripple_full_scale(&design->target.pin, &design->target.amplifier));
    design->has_results = design->is_stale = false;
    if (ripple >= 1e-9 * swing && ripple < swing)
        design->task = system_start_task(search, design);
    else
        error_set(&ui->workspace->alert, "ask for less ripple than the output's whole swing, and "
                                         "over a billionth of it, such as 10mV");
}

static void enter_ripple(Ui *ui, UNUSED int amount, const char *text)
{
    double ripple;
    if (!ui->design.task &&
        quantity_parse(slice_of(text), UNIT_VOLT, &ripple, &ui->workspace->alert))
        start(ui, ripple);
}

static void press_active(Ui *ui, UNUSED int amount)
{
    ui->design.is_active = !ui->design.is_active;
    if (ui->design.has_results)
        start(ui, ui->design.target.ripple);
}

static void press_apply(Ui *ui, int index)
{
    cJSON *json = workspace_scenario(ui->workspace);
    scenario_put_filter(json, &ui->design.results[index].circuit);
    cJSON_DeleteItemFromObjectCaseSensitive(json, "caption");
    workspace_edit(ui->workspace, json);
}

/* From the one that settles soonest. */
static void describe_results(Form *form, const Design *results)
{
    bool is_listed[DESIGN_CANDIDATES] = {0};
    for (size_t rank = 0;; rank++) {
        size_t best = DESIGN_CANDIDATES;
        for (size_t i = 0; i < DESIGN_CANDIDATES; i++)
            if (results[i].found && !is_listed[i] &&
                (best == DESIGN_CANDIDATES || results[i].settling < results[best].settling))
                best = i;
        if (best == DESIGN_CANDIDATES && rank == 0)
            form_paragraph(form,
                           "No real parts will do. Allow more ripple, raise the frequency, or take "
                           "a lighter load.",
                           INK_THIRD);
        if (best == DESIGN_CANDIDATES)
            return;
        is_listed[best] = true;
        const Design *design = &results[best];
        const Box row = form_row(form, ROW_HEIGHT);
        form_add(
            form, WIDGET_HEADING, box_part(row, 0, 0.72),
            label_format("Settles in %s", quantity_label(design->settling, UNIT_SECOND, 3).text)
                .text,
            (Control){0});
        form_button(form, box_part(row, 0.72, 1), "Apply", press_apply, (int)best);
        for (size_t k = 0; k < design->circuit.stage_count; k++)
            form_paragraph(form,
                           label_format("%s%s", k > 0 ? "then " : "",
                                        stage_label(&design->circuit.stages[k]).text)
                               .text,
                           INK_MUTED);
    }
}

static void describe(Form *form)
{
    const DesignSearch *design = &form->ui->design;
    const View *view = form->ui->workspace->scope.view;
    if (!can_design(view)) {
        form_paragraph(form,
                       "Parts can be chosen for a filter of stages on an ordinary PWM pin. Open "
                       "such a scenario first.",
                       INK_MUTED);
        return;
    }
    const Label ripple =
        design->target.ripple > 0 ? quantity_brief(design->target.ripple, UNIT_VOLT) : (Label){""};
    form_field(form, "Most ripple", ripple.text, (Control){.enter = enter_ripple});
    form_switch(form, form_row(form, ROW_HEIGHT), "Allow an op-amp", design->is_active,
                press_active, 0)
        ->is_disabled = design->task;
    if (design->has_results && design->target.period == view->period &&
        design->target.pin.load == simulation_circuit(view)->load)
        describe_results(form, design->results);
    else
        form_paragraph(form,
                       design->task
                           ? "Searching\u2026"
                           : "Type the ripple that you can accept at any duty, such as 10mV.",
                       INK_MUTED);
}

void design_open(Ui *ui, UNUSED int amount)
{
    static const Dialog dock = {"Choose parts", .describe = describe};
    ui_show_dock(ui, &dock);
}

void design_follow(Ui *ui, bool is_new_document)
{
    DesignSearch *design = &ui->design;
    design->is_stale |= is_new_document;
    if (design->task && system_task_is_done(design->task)) {
        system_finish_task(design->task);
        design->task = NULL;
        design->has_results = true;
    }
    design->has_results &= !design->is_stale;
}
