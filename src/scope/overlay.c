#include "scope/overlay.h"

#include <stdlib.h>

#include "base/quantity.h"
#include "scope/columns.h"

typedef enum {
    INPUT,
    CAPTURE,
    MODEL,
    FITTED,
    MODEL_RESIDUAL,
    FITTED_RESIDUAL,
    CURVE_COUNT
} CurveName;

typedef struct {
    Subject subject;
    const char *title;
    const Comparison *comparison;
    char *caption; /* or NULL */

    bool has_model, turned;
    Circuit circuit; /* the model's, as the knobs have left it */
    Bench model;
    double model_rms;

    double *scratch;
    Frame frame; /* that the columns are for */
    Column columns[CURVE_COUNT][SCENE_COLUMN_LIMIT];
    Range whole[CURVE_COUNT], on_screen[CURVE_COUNT];
} Overlay;

static void predict(Overlay *overlay)
{
    const Series *series = &overlay->comparison->series;
    comparison_predict(overlay->comparison, &overlay->circuit, &overlay->model);
    overlay->model_rms = bench_rms(&overlay->model, series);
    overlay->frame = (Frame){0};
}

/* NULL for a curve that is not shown. */
static const double *values_of(const Overlay *overlay, CurveName name)
{
    const Comparison *comparison = overlay->comparison;
    const Bench *model = overlay->has_model ? &overlay->model : &(Bench){0};
    const double *const values[] = {
        [INPUT] = comparison->series.input,
        [CAPTURE] = comparison->series.output,
        [MODEL] = model->curve,
        [FITTED] = comparison->fitted.curve,
        [MODEL_RESIDUAL] = model->residuals,
        [FITTED_RESIDUAL] = comparison->fitted.residuals,
    };
    return values[name];
}

static void fill_columns(Overlay *overlay, const Frame *frame)
{
    const Series *series = &overlay->comparison->series;
    const Wave wave = series_wave(series, overlay->scratch);
    Frame own = overlay->frame = *frame;
    own.from -= series->origin;
    for (CurveName name = 0; name < CURVE_COUNT; name++) {
        const double *values = values_of(overlay, name);
        for (size_t i = 0; i < series->count; i++) {
            const SampleUse use = series->use[i];
            const bool left_out = name == CAPTURE ? use == SAMPLE_BLANK || use == SAMPLE_FALSE
                                                  : name >= MODEL_RESIDUAL && use != SAMPLE_USED;
            overlay->scratch[i] = values && !left_out ? values[i] : NAN;
        }
        overlay->whole[name] = wave_summarise(&wave).range;
        overlay->on_screen[name] = columns_of_wave(&wave, &own, overlay->columns[name]);
    }
}

static void add_curve(const Overlay *overlay, CurveName name, Plot plot, Scene *scene)
{
    if (!values_of(overlay, name))
        return;
    Lane *lane = &scene->lanes[plot.lane];
    lane->content = range_union(lane->content, overlay->whole[name]);
    if (name == CAPTURE)
        lane->focus = range_is_empty(overlay->on_screen[name]) ? overlay->whole[name]
                                                               : overlay->on_screen[name];
    plot.columns = overlay->columns[name];
    scene->plots[scene->plot_count++] = plot;
}

static void describe_curves(const Overlay *overlay, Scene *scene)
{
    const bool is_rc = overlay->comparison->verdict != VERDICT_NOT_RC;
    const size_t main = scene->stacked ? 1 : 0;
    const Lane lane = {.weight = 1.7,
                       .unit = {"V"},
                       .content = RANGE_EMPTY,
                       .focus = RANGE_EMPTY,
                       .ticked = true,
                       .fixed = true};
    scene->lane_count = main + 2;
    for (size_t i = 0; i < scene->lane_count; i++)
        scene->lanes[i] = lane;
    scene->lanes[0].weight = 1;
    scene->lanes[main].weight = 4;
    scene->lanes[main + 1].note = label_format("residual: capture less curve");

    const Label model = label_format(
        overlay->turned || !overlay->comparison->question.scenario ? "model" : "nominal");
    add_curve(overlay, INPUT, (Plot){{"input"}, INK_PIN, PLOT_THIN, .lane = 0}, scene);
    add_curve(overlay, CAPTURE, (Plot){{"capture"}, INK_MUTED, PLOT_PALE, .lane = main}, scene);
    add_curve(overlay, MODEL, (Plot){model, INK_THIRD, PLOT_DASHED, .lane = main}, scene);
    add_curve(
        overlay, FITTED,
        (Plot){label_format(is_rc ? "fitted" : "nearest RC"), INK_OUT, PLOT_THIN, .lane = main},
        scene);
    add_curve(overlay, MODEL_RESIDUAL, (Plot){{""}, INK_THIRD, PLOT_THIN, .lane = main + 1}, scene);
    add_curve(overlay, FITTED_RESIDUAL, (Plot){{""}, INK_OUT, PLOT_THIN, .lane = main + 1}, scene);
}

static void describe_readouts(const Overlay *overlay, Scene *scene)
{
    static const char *const verdicts[] = {"agrees", "differs", "not an RC"};
    const Comparison *comparison = overlay->comparison;
    const Ladder ladder = overlay->has_model ? ladder_make(&overlay->circuit) : (Ladder){0};
    scene_add_readout(scene, "Verdict", label_format("%s", verdicts[comparison->verdict]),
                      INK_TEXT);
    scene_add_readout(scene, "Fitted \u03c4", comparison_tau_label(comparison), INK_OUT);
    scene_add_readout(scene, "Its residual, RMS",
                      quantity_label(comparison->fit.model.rms, UNIT_VOLT, 3), INK_OUT);
    if (!overlay->has_model)
        return;
    const bool nominal = comparison->question.scenario && !overlay->turned;
    scene_add_readout(scene, nominal ? "Nominal \u03c4" : "Model's \u03c4",
                      quantity_label(ladder_tau(&ladder), UNIT_SECOND, 4), INK_THIRD);
    scene_add_readout(scene, "Its residual, RMS", quantity_label(overlay->model_rms, UNIT_VOLT, 3),
                      INK_THIRD);
}

static bool describe(Subject *subject, const Display *display, Scene *scene)
{
    const ViewLayout layout = display->layout;
    Overlay *overlay = (Overlay *)subject;
    if (!frames_are_equal(&overlay->frame, &scene->frame))
        fill_columns(overlay, &scene->frame);
    const Range both = range_union(overlay->whole[INPUT], overlay->whole[CAPTURE]);
    const bool dwarfed = range_width(overlay->whole[CAPTURE]) < 0.35 * range_width(both);
    scene->stacked = values_of(overlay, INPUT) &&
                     (layout == VIEW_LAYOUT_AUTO ? dwarfed : layout == VIEW_LAYOUT_STACKED);
    scene->title = overlay->title;
    scene->caption = overlay->caption;
    describe_curves(overlay, scene);
    describe_readouts(overlay, scene);
    return true;
}

static Label turn(Subject *subject, Knob knob, int clicks)
{
    Overlay *overlay = (Overlay *)subject;
    Circuit *circuit = &overlay->circuit;
    if (knob == KNOB_DUTY)
        return label_format("the capture sets the duty");
    for (Stage *stage = circuit->stages; stage < circuit->stages + circuit->stage_count; stage++) {
        const Range allowed = knob == KNOB_R ? RESISTANCE_RANGE : CAPACITANCE_RANGE;
        double *part = knob == KNOB_R ? &stage->r : &stage->c;
        *part = clamp(*part * pow(1.02, clicks), allowed.min, allowed.max);
    }
    predict(overlay);
    const Label r = quantity_label(circuit->stages[0].r, UNIT_OHM, 3);
    const Label c = quantity_label(circuit->stages[0].c, UNIT_FARAD, 3);
    overlay->turned = true;
    free(overlay->caption);
    overlay->caption =
        text_format("The model%s has R = %s and C = %s.",
                    circuit->stage_count > 1 ? "'s first stage" : "", r.text, c.text);
    return knob == KNOB_R ? label_format("R %s", r.text) : label_format("C %s", c.text);
}

static void overlay_free(Subject *subject)
{
    Overlay *overlay = (Overlay *)subject;
    bench_free(&overlay->model);
    free(overlay->caption);
    free(overlay->scratch);
    free(overlay);
}

Subject *overlay_open(const char *title, const Comparison *comparison, bool adjustable)
{
    static const SubjectKind kind = {.describe = describe, .free = overlay_free, .turn = turn};
    const Series *series = &comparison->series;
    Overlay *overlay = NEW(Overlay);
    overlay->subject =
        subject_of_record(&kind, (Range){series->origin, series->origin + series_span(series)});
    overlay->subject.knobs_hint = "R, C raise a part, with Shift lower it    ";
    overlay->title = title;
    if (comparison->findings.count > 0) { /* the first sentence of the first */
        const char *finding = comparison->findings.items[0];
        const char *stop = strstr(finding, ". ");
        overlay->caption = stop ? slice_copy((Slice){finding, stop + 1}) : text_copy(finding);
    }
    overlay->comparison = comparison;
    overlay->scratch = memory_allocate(series->count, sizeof *overlay->scratch);
    overlay->has_model = adjustable || comparison->question.scenario;
    overlay->circuit =
        comparison->question.scenario ? comparison->circuit : comparison_fitted_circuit(comparison);
    overlay->model = bench_make(series->count, overlay->circuit.stage_count);
    predict(overlay);
    return &overlay->subject;
}
