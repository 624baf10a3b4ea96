#include "scope/views/comparison.h"

#include "base/quantity.h"
#include "compare/comparison.h"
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
    View view;
    const char *title;
    const Comparison *comparison;
    char *caption; /* or NULL */

    bool has_model, turned;
    Circuit circuit; /* the model's, as the knobs have left it */
    double tau;
    FitBuffers model;
    Verdict verdict; /* on that circuit */

    double *scratch;
    Frame frame; /* that the columns are for */
    Column columns[CURVE_COUNT][SCENE_COLUMN_LIMIT];
    Range whole[CURVE_COUNT], on_screen[CURVE_COUNT];
    double rms_on_screen[CURVE_COUNT];
} ComparisonView;

/* The caption is the first sentence of the first finding. */
static void set_caption(ComparisonView *state, const Warnings *findings)
{
    free(state->caption);
    state->caption = NULL;
    if (findings->count == 0)
        return;
    const char *finding = findings->items[0];
    const char *stop = strstr(finding, ". ");
    state->caption = stop ? slice_copy((Slice){finding, stop + 1}) : text_copy(finding);
}

static void predict(ComparisonView *state)
{
    const Comparison *comparison = state->comparison;
    filter_of(&state->circuit, &(FilterModes){0}, &state->tau, &(Error){""});
    knobs_show_circuit(&state->view, &state->circuit, 1.5, true);
    comparison_predict(comparison, &state->circuit, &state->model);
    state->frame = (Frame){0};
    if (!state->turned || comparison->verdict == VERDICT_NOT_RC)
        return;
    Warnings findings = {0};
    state->verdict = comparison_judge_circuit(comparison, &state->circuit, &findings);
    warnings_add(&findings, "With these parts, the model %s the capture.",
                 state->verdict == VERDICT_AGREES ? "agrees with" : "differs from");
    set_caption(state, &findings);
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
static const double *values_of(const ComparisonView *state, CurveName name)
{
    const Comparison *comparison = state->comparison;
    const FitBuffers *model = state->has_model ? &state->model : &(FitBuffers){0};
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

static void fill_columns(ComparisonView *state, const Frame *frame)
{
    const Series *series = &state->comparison->series;
    const Wave wave = series_wave(series, state->scratch);
    Frame own = state->frame = *frame;
    own.from -= series->origin;
    for (CurveName name = 0; name < CURVE_COUNT; name++) {
        const double *values = values_of(state, name);
        for (size_t i = 0; i < series->count; i++) {
            const SampleUse use = series->use[i];
            const bool left_out = name == CAPTURE ? use == SAMPLE_BLANK || use == SAMPLE_FALSE
                                                  : name >= MODEL_RESIDUAL && use != SAMPLE_USED;
            state->scratch[i] = values && !left_out ? values[i] : NAN;
        }
        state->whole[name] = wave_summarise(&wave).range;
        state->rms_on_screen[name] = rms_within(&wave, &own);
        state->on_screen[name] =
            columns_of_wave(&(WaveIndex){.wave = wave}, &own, state->columns[name]);
    }
}

static void add_curve(const ComparisonView *state, CurveName name, Plot plot, Scene *scene)
{
    if (!values_of(state, name))
        return;
    Lane *lane = &scene->lanes[plot.lane];
    lane->content = range_union(lane->content, state->whole[name]);
    if (name == CAPTURE)
        lane->focus =
            range_is_empty(state->on_screen[name]) ? state->whole[name] : state->on_screen[name];
    plot.columns = state->columns[name];
    scene->plots[scene->plot_count++] = plot;
}

static void describe_curves(const ComparisonView *state, Scene *scene)
{
    const bool is_rc = state->comparison->verdict != VERDICT_NOT_RC;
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

    const Label model =
        label_format(state->turned || !state->comparison->request.scenario ? "model" : "nominal");
    add_curve(state, INPUT, (Plot){{"input"}, INK_PIN, PLOT_THIN, .lane = 0}, scene);
    add_curve(state, CAPTURE, (Plot){{"capture"}, INK_MUTED, PLOT_PALE, .lane = main}, scene);
    add_curve(state, MODEL, (Plot){model, INK_THIRD, PLOT_DASHED, .lane = main}, scene);
    add_curve(
        state, FITTED,
        (Plot){label_format(is_rc ? "fitted" : "nearest RC"), INK_OUT, PLOT_THIN, .lane = main},
        scene);
    add_curve(state, MODEL_RESIDUAL, (Plot){{""}, INK_THIRD, PLOT_WAVE, .lane = main + 1}, scene);
    add_curve(state, FITTED_RESIDUAL, (Plot){{""}, INK_OUT, PLOT_THIN, .lane = main + 1}, scene);
}

/* Until the user has given parts, there is nothing for the capture to agree with. */
static const char *verdict_text(const ComparisonView *state)
{
    static const char *const verdicts[] = {"agrees", "differs", "not an RC"};
    const bool has_parts = state->comparison->request.scenario || state->turned;
    if (state->verdict == VERDICT_AGREES && !has_parts)
        return state->comparison->tau_known ? "an RC" : "may be RC";
    return verdicts[state->verdict];
}

static void describe_readouts(const ComparisonView *state, Scene *scene)
{
    const Comparison *comparison = state->comparison;
    scene_add_readout(scene, "Verdict", label_format("%s", verdict_text(state)), INK_TEXT);
    scene_add_readout(scene, "Fitted \u03c4", comparison_tau_label(comparison), INK_OUT);
    scene_add_readout(scene, "Its residual, RMS",
                      quantity_label(state->rms_on_screen[FITTED_RESIDUAL], UNIT_VOLT, 3), INK_OUT);
    if (!state->has_model)
        return;
    const bool nominal = comparison->request.scenario && !state->turned;
    scene_add_readout(scene, nominal ? "Nominal \u03c4" : "Model's \u03c4",
                      quantity_label(state->tau, UNIT_SECOND, 4), INK_THIRD);
    scene_add_readout(scene, "Its residual, RMS",
                      quantity_label(state->rms_on_screen[MODEL_RESIDUAL], UNIT_VOLT, 3),
                      INK_THIRD);
}

static bool describe(View *view, const Display *display, Scene *scene)
{
    const ViewLayout layout = display->layout;
    ComparisonView *state = (ComparisonView *)view;
    if (!frames_are_equal(&state->frame, &scene->frame))
        fill_columns(state, &scene->frame);
    const Range both = range_union(state->whole[INPUT], state->whole[CAPTURE]);
    const bool dwarfed = range_width(state->whole[CAPTURE]) < 0.35 * range_width(both);
    scene->stacked = values_of(state, INPUT) &&
                     (layout == VIEW_LAYOUT_AUTO ? dwarfed : layout == VIEW_LAYOUT_STACKED);
    scene->title = state->title;
    scene->caption = state->caption;
    scene->caption_is_news = state->turned;
    scene->panel.schematic = schematic_of(&state->circuit);
    describe_curves(state, scene);
    describe_readouts(state, scene);
    scene->measures =
        (Measures){true, state->on_screen[CAPTURE], state->rms_on_screen[CAPTURE],
                   1 / state->comparison->period.measured, state->comparison->duty.measured};
    return true;
}

static bool set(View *view, Knob knob, double value)
{
    ComparisonView *state = (ComparisonView *)view;
    Circuit circuit = state->circuit;
    knobs_set_part(&circuit, knob, value);
    if (!circuit_settle_dc(&circuit, &(Error){""}))
        return false;
    state->circuit = circuit;
    state->turned = true;
    predict(state);
    return true;
}

static void record(const View *view, cJSON *json)
{
    scenario_put_filter(json, &((const ComparisonView *)view)->circuit);
}

static void comparison_view_free(View *view)
{
    ComparisonView *state = (ComparisonView *)view;
    fit_buffers_free(&state->model);
    free(state->caption);
    free(state->scratch);
    free(state);
}

View *comparison_view_open(const char *title, const Comparison *comparison, bool adjustable)
{
    static const ViewKind kind = {
        .describe = describe, .free = comparison_view_free, .set = set, .record = record};
    const Series *series = &comparison->series;
    ComparisonView *state = NEW(ComparisonView);
    state->view =
        view_of_record(&kind, (Range){series->origin, series->origin + series_span(series)});
    state->title = title;
    state->verdict = comparison->verdict;
    set_caption(state, &comparison->findings);
    state->comparison = comparison;
    state->scratch = memory_allocate(series->count, sizeof *state->scratch);
    state->has_model = adjustable || comparison->request.scenario;
    state->circuit =
        comparison->request.scenario ? comparison->circuit : comparison_fitted_circuit(comparison);
    state->model = fit_buffers_make(series->count, comparison->fit.model.filter.order);
    predict(state);
    return &state->view;
}
