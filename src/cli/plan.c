#include "cli/plan.h"

#include <float.h>

#include "analysis/run.h"
#include "analysis/sound.h"
#include "base/preferred.h"
#include "base/quantity.h"
#include "scope/timebase.h"
#include "scope/views/simulation.h"

bool plan_times(const Options *options, Scenario *scenario, Range *times, Error *error)
{
    if (options->from < 0 || options->to <= 0)
        return FAIL(error, "a run begins at time 0; give --from and --to as times after that");
    if (options->to > scenario->duration && !scenario->duration_given) {
        if (options->to > lesser(SOURCE_PERIOD_LIMIT * scenario_period(scenario), TIME_RANGE.max))
            return FAIL(error,
                        "--to is past the limit of %g periods or %g s; choose an earlier time",
                        SOURCE_PERIOD_LIMIT, TIME_RANGE.max);
        scenario->duration = options->to;
    }
    const double end = scenario->duration;
    const bool starts_late = options->from >= end;
    if (starts_late || options->to > end * (1 + 4 * DBL_EPSILON))
        return FAIL(error, "--%s is not within the run, which ends at %s; give a longer --duration",
                    starts_late ? "from" : "to", quantity_brief(end, UNIT_SECOND).text);
    *times = (Range){greater(0, options->from), lesser(end, options->to)};
    return true;
}

/* A hundred rows a period or a thousand in all, whichever is more, within what a spreadsheet opens.
 */
static double default_step(Scenario *scenario, double span)
{
    const double fine = preferred_down_125(lesser(scenario_period(scenario) / 100, span / 1000));
    const double step = greater(fine, preferred_up_125(span / 1e6));
    if (step > scenario_period(scenario) / 10)
        warnings_add(&scenario->warnings,
                     "to stay within a million rows the CSV has one every %s, too few to show each "
                     "pulse; give --step, or a part of the run with --from and --to",
                     quantity_brief(step, UNIT_SECOND).text);
    return step;
}

static bool csv_fits(const void *context, Error *error)
{
    const Export *export = &((const Plan *)context)->export;
    return isnan(export->step) || export_csv_fits(export, error);
}

static bool write_csv(const void *context, FILE *file, Error *error)
{
    const Plan *plan = context;
    Export export = plan->export;
    if (isnan(export.step))
        export.step = default_step(plan->scenario, export.to - export.from);
    return export_csv(&export, file, error);
}

/* Firmware's edges cannot be counted without all the work of running it. */
static bool vcd_fits(const void *context, Error *error)
{
    const Plan *plan = context;
    return plan->scenario->firmware ||
           export_edges_fit(&plan->export, plan->export.from, EXPORT_ROW_LIMIT, error);
}

static bool write_vcd(const void *context, FILE *file, Error *error)
{
    return export_vcd(&((const Plan *)context)->export, file, error);
}

static bool netlist_fits(const void *context, Error *error)
{
    const Plan *plan = context;
    return plan->scenario->firmware || plan->export.fixed_pwm ||
           export_edges_fit(&plan->export, 0, EXPORT_SPICE_EDGE_LIMIT, error);
}

static bool write_netlist(const void *context, FILE *file, Error *error)
{
    return export_spice(&((const Plan *)context)->export, file, error);
}

static bool wav_fits(const void *context, Error *error)
{
    return export_wav_fits(&((const Plan *)context)->export, error);
}

static bool write_wav(const void *context, FILE *file, Error *error)
{
    const Plan *plan = context;
    const double audible = 1e-3; /* 60 dB below the swing */
    const double carrier = 1 / scenario_period(plan->scenario);
    const double fold_back = sound_fold_back(&plan->export.engine->ladder, carrier);
    if (fold_back > audible)
        warnings_add(
            &plan->scenario->warnings,
            "a harmonic of the %s carrier is near a multiple of 768 kHz, and leaves a false "
            "tone in the WAV of up to %.2g %% of the swing; filter more, or move the carrier",
            quantity_label(carrier, UNIT_HERTZ, 4).text, 100 * fold_back);
    return export_wav(&plan->export, file, error);
}

static bool serial_fits(const void *context, Error *error)
{
    return ((const Plan *)context)->scenario->firmware ||
           FAIL(error, "a .txt holds what a sketch prints, and this is no sketch; use .csv");
}

static bool write_serial(const void *context, FILE *file, Error *error)
{
    (void)error;
    const Plan *plan = context;
    const Firmware *firmware = plan->scenario->firmware;
    const Slice bytes = serial_until(&firmware->serial, plan->scenario->duration);
    fwrite(bytes.at, 1, slice_length(bytes), file);
    return true;
}

Scope plan_open_scope(const Plan *plan, bool interactive)
{
    Scope scope = scope_open(simulation_open(plan->scenario), interactive);
    if (plan->times_given)
        timebase_show(&scope, plan->export.window);
    return scope;
}

static Scope open_for_picture(const void *context, size_t page)
{
    (void)page;
    return plan_open_scope(context, false);
}

bool plan_make(const Job *job, const LoadedFile *loaded, Scenario *scenario, Plan *plan)
{
    static const FileKind kinds[] = {{".csv", write_csv, csv_fits},
                                     {".vcd", write_vcd, vcd_fits},
                                     {".cir", write_netlist, netlist_fits},
                                     {".wav", write_wav, wav_fits},
                                     {".txt", write_serial, serial_fits}};
    const Options *options = job->options;
    Range times;
    if (!plan_times(options, scenario, &times, job->error))
        return false;
    *plan = (Plan){
        .scenario = scenario,
        .engine = scenario_engine(scenario),
        .times_given = !isnan(options->from) || !isnan(options->to),
        .export = {.engine = &plan->engine,
                   .mapping = &scenario->mapping,
                   .fixed_pwm = scenario_is_fixed_pwm(scenario),
                   .title = scenario->title,
                   .from = times.min,
                   .to = times.max,
                   .step = options->step,
                   .window = times,
                   .progress = job->progress},
        .offer = {kinds, COUNT_OF(kinds), open_for_picture, plan,
                  .inputs = {loaded->path, scenario->source_path}},
    };
    if (plan->export.fixed_pwm && !plan->times_given)
        plan->export.window = run_last_period(scenario->pwm.period, scenario->duration);
    return files_check(job, &plan->offer);
}
