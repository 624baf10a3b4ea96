#include "base/quantity.h"
#include "circuit/measure.h"
#include "formats/export/capture_csv.h"
#include "formats/export/export.h"

static double row_count(const Export *export)
{
    return floor((export->to - export->from) / export->step + 1e-6) + 1;
}

bool export_csv_fits(const Export *export, Error *error)
{
    return row_count(export) <= EXPORT_ROW_LIMIT ||
           FAIL(error,
                "a row every %s makes %.3g rows, over the limit of 100 million; "
                "give a longer --step, or a part of the run with --from and --to",
                quantity_brief(export->step, UNIT_SECOND).text, row_count(export));
}

bool export_csv(const Export *export, FILE *file, Error *error)
{
    const double rows = row_count(export);
    Engine engine = *export->engine;
    const bool mapped = mapping_exists(export->mapping);
    fputs(mapped ? "time,pwm,out," : "time,pwm,out", file);
    if (mapped)
        export_csv_heading(export->mapping->name.text, export->mapping->unit.text, file);
    fputc('\n', file);
    for (uint64_t row = 0; row < (uint64_t)rows && !ferror(file); row++) {
        const double time = export->from + (double)row * export->step;
        if (row % 4096 == 0 &&
            !progress_report(export->progress, "writing", (double)row / rows, error))
            return false;
        if (!measure_until(&engine, time, NULL, export->progress, export->to, error))
            return false;
        /* Fifteen figures hide the rounding in a multiple of the step. */
        fprintf(file, "%.15g,%.15g,%.15g", time,
                engine_pin_volts(&engine, engine_pin_is_high(&engine)), engine_output(&engine));
        if (mapped)
            fprintf(file, ",%.15g", mapping_apply(export->mapping, engine_output(&engine)));
        fputc('\n', file);
    }
    return true;
}
