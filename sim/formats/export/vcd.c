#include <float.h>

#include "base/number.h"
#include "formats/export/changes.h"

typedef struct {
    FILE *file;
    double origin;
    int decimals; /* a tick is 10^-decimals seconds */
    int most_decimals;
} Writer;

static double ticks_at(const Writer *writer, double time)
{
    return (time - writer->origin) * decimal_value((Decimal){1, writer->decimals, false});
}

/* Viewers such as PulseView make a sample of every tick, so use the longest that loses nothing. */
static bool refine_tick(void *context, Change change)
{
    Writer *writer = context;
    for (; writer->decimals < writer->most_decimals; writer->decimals++) {
        const double ticks = ticks_at(writer, change.time);
        const double rounding = 16 * DBL_EPSILON * ticks_at(writer, writer->origin + change.time);
        if (fabs(ticks - round(ticks)) <= rounding)
            return true;
    }
    return false;
}

static bool write_change(void *context, Change change)
{
    const Writer *writer = context;
    fprintf(writer->file, "#%.0f\n%d!\nr%.15g \"\n", ticks_at(writer, change.time), change.high,
            change.output);
    return !ferror(writer->file);
}

static void write_header(const Writer *writer, const char *title)
{
    static const char *const units[] = {"s", "ms", "us", "ns", "ps", "fs"};
    static const char *const sizes[] = {"1", "100", "10"};
    fputs("$version sharkfin " SHARKFIN_VERSION " $end\n$comment ", writer->file);
    for (; *title; title++) /* a "$end" in the title must not close the comment */
        fputc(*title == '$' ? '_' : *title, writer->file);
    fprintf(writer->file,
            " $end\n"
            "$timescale %s %s $end\n"
            "$scope module sharkfin $end\n"
            "$var wire 1 ! pwm $end\n"
            "$var real 64 \" out $end\n"
            "$upscope $end\n"
            "$enddefinitions $end\n",
            sizes[writer->decimals % 3], units[(writer->decimals + 2) / 3]);
}

bool export_vcd(const Export *export, FILE *file, Error *error)
{
    /* At most 15 figures in a time, which a double holds, and no finer than a femtosecond. */
    const double most_decimals = clamp(floor(15 - log10(export->to)), 0, 15);
    Writer writer = {.file = file, .origin = export->from, .most_decimals = (int)most_decimals};
    refine_tick(&writer, (Change){.time = export->to});
    if (!export_walk(export, export->from, EXPORT_ROW_LIMIT, refine_tick, &writer, error))
        return false;

    write_header(&writer, label_format("%s", export->title).text);
    if (!export_walk(export, export->from, EXPORT_ROW_LIMIT, write_change, &writer, error))
        return false;
    fprintf(file, "#%.0f\n", ticks_at(&writer, export->to));
    return true;
}
