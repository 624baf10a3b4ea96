#include "app/scenario_export.h"

#include "analysis/run.h"
#include "analysis/sound.h"
#include "base/preferred.h"
#include "base/quantity.h"
#include "scope/scope.h"
#include "scope/timebase.h"
#include "scope/views/simulation.h"

static bool csv_fits(const void *context, Error *error)
{
    const Export *export = &((const ScenarioExport *)context)->export;
    return export->step == 0 || export_csv_fits(export, error);
}

/* With no step given: a hundred rows a period or a thousand in all, whichever is more, but no more
 * than the million that a spreadsheet opens. */
static bool write_csv(const void *context, FILE *file, Error *error)
{
    const ScenarioExport *ready = context;
    Export export = ready->export;
    if (export.step > 0)
        return export_csv(&export, file, error);

    const double span = export.to - export.from;
    const double period = scenario_period(ready->scenario);
    export.step = greater(preferred_down_125(lesser(period / 100, span / 1000)),
                          preferred_up_125(span / 1e6));
    if (export.step > period / 10)
        warnings_add(&ready->scenario->warnings,
                     "to stay within a million rows the CSV has one every %s, too few to show each "
                     "pulse; give --step, or a part of the run with --from and --to",
                     quantity_brief(export.step, UNIT_SECOND).text);
    return export_csv(&export, file, error);
}

/* Firmware's edges cannot be counted without all the work of running it. */
static bool vcd_fits(const void *context, Error *error)
{
    const ScenarioExport *ready = context;
    return ready->scenario->firmware ||
           export_edges_fit(&ready->export, ready->export.from, EXPORT_ROW_LIMIT, error);
}

static bool write_vcd(const void *context, FILE *file, Error *error)
{
    return export_vcd(&((const ScenarioExport *)context)->export, file, error);
}

static bool netlist_fits(const void *context, Error *error)
{
    const ScenarioExport *ready = context;
    return ready->scenario->firmware || ready->export.fixed_pwm ||
           export_edges_fit(&ready->export, 0, EXPORT_SPICE_EDGE_LIMIT, error);
}

static bool write_netlist(const void *context, FILE *file, Error *error)
{
    return export_spice(&((const ScenarioExport *)context)->export, file, error);
}

static bool wav_fits(const void *context, Error *error)
{
    return export_wav_fits(&((const ScenarioExport *)context)->export, error);
}

static bool write_wav(const void *context, FILE *file, Error *error)
{
    const ScenarioExport *ready = context;
    const double audible = 1e-3; /* 60 dB below the swing */
    const double carrier = 1 / scenario_period(ready->scenario);
    const double fold_back = sound_fold_back(ready->export.engine->network, carrier);
    if (fold_back > audible)
        warnings_add(
            &ready->scenario->warnings,
            "a harmonic of the %s carrier is near a multiple of 768 kHz, and leaves a false "
            "tone in the WAV of up to %.2g %% of the swing; filter more, or move the carrier",
            quantity_label(carrier, UNIT_HERTZ, 4).text, 100 * fold_back);
    return export_wav(&ready->export, file, error);
}

static bool serial_fits(const void *context, Error *error)
{
    return ((const ScenarioExport *)context)->scenario->firmware ||
           FAIL(error, "a .txt holds what a sketch prints, and this is no sketch; use .csv");
}

static bool write_serial(const void *context, FILE *file, UNUSED Error *error)
{
    const ScenarioExport *ready = context;
    const Firmware *firmware = ready->scenario->firmware;
    const Slice bytes = serial_until(&firmware->serial, ready->scenario->duration);
    fwrite(bytes.at, 1, slice_length(bytes), file);
    return true;
}

static bool program_fits(const void *context, Error *error)
{
    return ((const ScenarioExport *)context)->scenario->firmware ||
           FAIL(error, "a .hex holds a compiled sketch, and this is no sketch; use .csv");
}

static bool write_program(const void *context, FILE *file, UNUSED Error *error)
{
    image_write_hex(((const ScenarioExport *)context)->scenario->firmware->image, file);
    return true;
}

static Scope open_scope(const void *context, bool interactive)
{
    const ScenarioExport *ready = context;
    Scope scope = scope_open(simulation_open(ready->scenario), interactive);
    if (ready->times_given)
        timebase_show(&scope, ready->export.window);
    return scope;
}

bool scenario_export_make(const Request *request, Scenario *scenario, ScenarioExport *ready)
{
    static const ExportFormat formats[] = {
        {".csv", write_csv, csv_fits},         {".vcd", write_vcd, vcd_fits},
        {".cir", write_netlist, netlist_fits}, {".wav", write_wav, wav_fits},
        {".txt", write_serial, serial_fits},   {".hex", write_program, program_fits}};
    Range times;
    if (!request_times_in_run(request, scenario, &times))
        return false;
    *ready = (ScenarioExport){
        .scenario = scenario,
        .engine = scenario_engine(scenario),
        .times_given = request_has_times(request),
        .export = {.engine = &ready->engine,
                   .mapping = &scenario->mapping,
                   .fixed_pwm = scenario_is_fixed_pwm(scenario),
                   .title = scenario->title,
                   .from = times.min,
                   .to = times.max,
                   .step = request->step,
                   .window = times,
                   .progress = request->progress},
        .exporter = {formats, COUNT_OF(formats), open_scope, .context = ready},
    };
    if (!ready->times_given)
        ready->export.window = run_usual_window(scenario);
    return export_check(request, &ready->exporter);
}
