#include "scope/overlay.h"

#include <stdlib.h>

#include "base/quantity.h"
#include "scenario/save.h"
#include "scope/columns.h"
#include "scope/knobs.h"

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
    Verdict verdict; /* on that circuit */

    double *scratch;
    Frame frame; /* that the columns are for */
    Column columns[CURVE_COUNT][SCENE_COLUMN_LIMIT];
    Range whole[CURVE_COUNT], on_screen[CURVE_COUNT];
    double rms_on_screen[CURVE_COUNT];
} Overlay;

/* The caption is the first sentence of the first finding. */
static void set_caption(Overlay *overlay, const Warnings *findings)
{
    free(overlay->caption);
    overlay->caption = NULL;
    if (findings->count == 0)
        return;
    const char *finding = findings->items[0];
    const char *stop = strstr(finding, ". ");
    overlay->caption = stop ? slice_copy((Slice){finding, stop + 1}) : text_copy(finding);
}

static void predict(Overlay *overlay)
{
    const Comparison *comparison = overlay->comparison;
    comparison_predict(comparison, &overlay->circuit, &overlay->model);
    overlay->frame = (Frame){0};
    if (!overlay->turned || comparison->verdict == VERDICT_NOT_RC)
        return;
    Warnings findings = {0};
    overlay->verdict = comparison_judge_circuit(comparison, &overlay->circuit, &findings);
    warnings_add(&findings, "With these parts, the model %s the capture.",
                 overlay->verdict == VERDICT_AGREES ? "agrees with" : "differs from");
    set_caption(overlay, &findings);
    names_free(&findings);
}

static double rms_within(const Wave *wave, const Frame *frame)
{
    const double rounding = 1e-9 * frame->span;
    const Wave part =
        wave_part(wave, (Range){frame->from - rounding, frame->from + frame->span + rounding});
    double squares = 0;
    double count = 0;
    for (size_t i = 0; i < part.count; i++) {
        if (!isnan(part.values[i])) {
            squares += part.values[i] * part.values[i];
            count++;
        }
    }
    return sqrt(squares / count);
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
        overlay->rms_on_screen[name] = rms_within(&wave, &own);
        overlay->on_screen[name] =
            columns_of_wave(&(Outline){.wave = wave}, &own, overlay->columns[name]);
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
    add_curve(overlay, MODEL_RESIDUAL, (Plot){{""}, INK_THIRD, PLOT_WAVE, .lane = main + 1}, scene);
    add_curve(overlay, FITTED_RESIDUAL, (Plot){{""}, INK_OUT, PLOT_THIN, .lane = main + 1}, scene);
}

static void describe_readouts(const Overlay *overlay, Scene *scene)
{
    static const char *const verdicts[] = {"agrees", "differs", "not an RC"};
    const Comparison *comparison = overlay->comparison;
    const Ladder ladder = overlay->has_model ? ladder_make(&overlay->circuit) : (Ladder){0};
    scene_add_readout(scene, "Verdict", label_format("%s", verdicts[overlay->verdict]), INK_TEXT);
    scene_add_readout(scene, "Fitted \u03c4", comparison_tau_label(comparison), INK_OUT);
    scene_add_readout(scene, "Its residual, RMS",
                      quantity_label(overlay->rms_on_screen[FITTED_RESIDUAL], UNIT_VOLT, 3),
                      INK_OUT);
    if (!overlay->has_model)
        return;
    const bool nominal = comparison->question.scenario && !overlay->turned;
    scene_add_readout(scene, nominal ? "Nominal \u03c4" : "Model's \u03c4",
                      quantity_label(ladder_tau(&ladder), UNIT_SECOND, 4), INK_THIRD);
    scene_add_readout(scene, "Its residual, RMS",
                      quantity_label(overlay->rms_on_screen[MODEL_RESIDUAL], UNIT_VOLT, 3),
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
    scene->caption_is_news = overlay->turned;
    scene->panel.schematic = (Schematic){FIXTURE_FILTER, overlay->circuit.stage_count,
                                         .has_load = isfinite(overlay->circuit.load)};
    describe_curves(overlay, scene);
    describe_readouts(overlay, scene);
    return true;
}

static void set(Subject *subject, Knob knob, double value)
{
    Overlay *overlay = (Overlay *)subject;
    knobs_set_part(&overlay->circuit, knob, value);
    subject->dials[knob].value = value;
    overlay->turned = true;
    predict(overlay);
}

static void record(const Subject *subject, cJSON *document)
{
    scenario_put_filter(document, &((const Overlay *)subject)->circuit);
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
    static const SubjectKind kind = {
        .describe = describe, .free = overlay_free, .set = set, .record = record};
    const Series *series = &comparison->series;
    Overlay *overlay = NEW(Overlay);
    overlay->subject =
        subject_of_record(&kind, (Range){series->origin, series->origin + series_span(series)});
    overlay->title = title;
    overlay->verdict = comparison->verdict;
    set_caption(overlay, &comparison->findings);
    overlay->comparison = comparison;
    overlay->scratch = memory_allocate(series->count, sizeof *overlay->scratch);
    overlay->has_model = adjustable || comparison->question.scenario;
    overlay->circuit =
        comparison->question.scenario ? comparison->circuit : comparison_fitted_circuit(comparison);
    overlay->model = bench_make(series->count, overlay->circuit.stage_count);
    overlay->subject.dials[KNOB_R] = knobs_dial(overlay->circuit.stages[0].r, 1.5);
    overlay->subject.dials[KNOB_C] = knobs_dial(overlay->circuit.stages[0].c, 1.5);
    overlay->subject.dials[KNOB_R].is_fine = overlay->subject.dials[KNOB_C].is_fine = true;
    predict(overlay);
    return &overlay->subject;
}
