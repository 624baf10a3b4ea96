#include "app/export.h"

#include "base/path.h"
#include "platform/output.h"
#include "platform/system.h"
#include "scope/scope.h"

static const char *const picture_endings[] = {
    [FIGURE_PNG] = ".png",
    [FIGURE_SVG] = ".svg",
    [FIGURE_PDF] = ".pdf",
};

static const char *half_written;

/* The exporter's own formats come first, and then the pictures. */
static const char *ending_of(const Exporter *exporter, size_t index)
{
    if (index < exporter->format_count)
        return exporter->formats[index].ending;
    return picture_endings[index - exporter->format_count];
}

static bool find_format(const Exporter *exporter, const char *path, size_t *index, Error *error)
{
    const size_t count = exporter->format_count + COUNT_OF(picture_endings);
    for (*index = 0; *index < count; ++*index)
        if (slice_is(slice_of(path_extension(path)), ending_of(exporter, *index)))
            return true;

    error_set(error, "%s: its ending does not say what to write; use ", path);
    for (size_t i = 0; i < count; i++)
        error_append(error, "%s%s", list_separator(i, count, " or "), ending_of(exporter, i));
    return false;
}

static const char *theme_name(const Request *request, const Exporter *exporter)
{
    if (request->theme)
        return request->theme;
    return exporter->theme ? exporter->theme : THEME_USUAL;
}

static bool check_name(const Request *request, const Exporter *exporter, const char *path)
{
    size_t index;
    Theme theme;
    if (!find_format(exporter, path, &index, request->error))
        return false;
    if (exporter->pages > 1 && index != exporter->format_count + FIGURE_PDF)
        return FAIL(request->error,
                    "%s: only a .pdf has room for %zu slides; use that, or pick one with --slide",
                    path, exporter->pages);
    if (index >= exporter->format_count)
        return theme_load(theme_name(request, exporter), &theme, request->error);
    const ExportFormat *format = &exporter->formats[index];
    return !format->fits || format->fits(exporter->context, request->error) ||
           FAIL_AT(request->error, "%s", path);
}

bool export_check(const Request *request, const Exporter *exporter)
{
    bool fine = request_spares(request, theme_name(request, exporter));
    for (size_t i = 0; fine && i < request->exports.count; i++)
        fine = check_name(request, exporter, request->exports.items[i]);
    return fine;
}

bool export_picture_format(const char *path, FigureFormat *format, Error *error)
{
    size_t index;
    const bool found = find_format(&(Exporter){0}, path, &index, error);
    *format = (FigureFormat)index;
    return found;
}

bool export_has_picture(const Request *request)
{
    FigureFormat format;
    Error unused;
    for (size_t i = 0; i < request->exports.count; i++)
        if (export_picture_format(request->exports.items[i], &format, &unused))
            return true;
    return false;
}

static bool write_picture(const Request *request, const Exporter *exporter, FigureFormat format,
                          FILE *file)
{
    const Size size = request->size.width > 0 ? request->size : SIZE_USUAL;
    const void *const *contexts = exporter->pages > 0 ? exporter->context : &exporter->context;
    Theme theme;
    Drawing drawing;
    if (!theme_load(theme_name(request, exporter), &theme, request->error) ||
        !figure_begin(&drawing, &theme, size, format, file, request->error))
        return false;

    bool drawn = true;
    for (size_t page = 0; drawn && (page == 0 || page < exporter->pages); page++) {
        Scope scope = exporter->open_scope(contexts[page], false);
        drawn = scope_finish(&scope, size.width, size.height, request->progress, request->error);
        if (exporter->pages > 1)
            scope.scene.counter = label_format("%zu / %zu", page + 1, exporter->pages);
        if (drawn)
            figure_add_page(&drawing, &scope.scene);
        scope_close(&scope);
    }
    return figure_end(&drawing, request->error) && drawn;
}

static bool write_file(const Request *request, const Exporter *exporter, const char *path)
{
    size_t index;
    Output output;
    if (!find_format(exporter, path, &index, request->error) ||
        !output_open(&output, path, request->error))
        return false;

    bool complete;
    half_written = output.temporary;
    if (index < exporter->format_count)
        complete = exporter->formats[index].write(exporter->context, output.file, request->error);
    else
        complete = write_picture(request, exporter, (FigureFormat)(index - exporter->format_count),
                                 output.file);
    half_written = NULL;
    if (!complete)
        error_locate(request->error, "%s", path);
    return output_close(&output, complete, request->error);
}

bool export_write(const Request *request, const Exporter *exporter)
{
    for (size_t i = 0; i < request->exports.count; i++) {
        if (!write_file(request, exporter, request->exports.items[i]))
            return false;
        if (request->wrote)
            request->wrote(request->exports.items[i]);
    }
    return true;
}

void export_abandon(void)
{
    if (half_written)
        system_remove_tree(half_written);
}
