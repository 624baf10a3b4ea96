#include "cli/files.h"

#include "base/path.h"
#include "cli/out_of_memory.h"
#include "cli/terminal.h"
#include "platform/output.h"
#include "platform/system.h"

static const char *const figure_endings[] = {
    [FIGURE_PNG] = ".png",
    [FIGURE_SVG] = ".svg",
    [FIGURE_PDF] = ".pdf",
};

/* The offer's own kinds come first, and then the pictures. */
static size_t ending_count(const Offer *offer)
{
    return offer->kind_count + COUNT_OF(figure_endings);
}

static const char *ending_of(const Offer *offer, size_t kind)
{
    return kind < offer->kind_count ? offer->kinds[kind].ending
                                    : figure_endings[kind - offer->kind_count];
}

static bool find_kind(const Offer *offer, const char *path, size_t *kind, Error *error)
{
    for (*kind = 0; *kind < ending_count(offer); ++*kind)
        if (slice_is(slice_of(path_extension(path)), ending_of(offer, *kind)))
            return true;
    error_set(error, "%s: its ending does not say what to write; use", path);
    for (size_t i = 0; i < ending_count(offer); i++)
        error_append(error, "%s %s",
                     i == 0                        ? ""
                     : i + 1 < ending_count(offer) ? ","
                                                   : " or",
                     ending_of(offer, i));
    return false;
}

static const char *theme_name(const Job *job, const Offer *offer)
{
    return job->options->theme ? job->options->theme : offer->theme ? offer->theme : THEME_USUAL;
}

bool files_keep_input(const Job *job, const char *input)
{
    for (size_t i = 0; input && i < job->options->exports.count; i++)
        if (system_same_file(job->options->exports.items[i], input))
            return FAIL(job->error,
                        "%s: this is an input, which is never written over; choose another name",
                        job->options->exports.items[i]);
    return true;
}

static bool check_name(const Job *job, const Offer *offer, const char *path)
{
    size_t kind;
    Theme theme;
    if (!find_kind(offer, path, &kind, job->error))
        return false;
    if (offer->pages > 1 && kind != offer->kind_count + FIGURE_PDF)
        return FAIL(job->error,
                    "%s: only a .pdf has room for %zu slides; use that, or pick one with --slide",
                    path, offer->pages);
    if (kind >= offer->kind_count)
        return theme_load(theme_name(job, offer), &theme, job->error);
    const FileKind *own = &offer->kinds[kind];
    return !own->fits || own->fits(offer->context, job->error) || FAIL_AT(job->error, "%s", path);
}

bool files_check(const Job *job, const Offer *offer)
{
    bool fine = files_keep_input(job, theme_name(job, offer));
    for (size_t i = 0; i < job->file_count; i++)
        fine = fine &&
               files_keep_input(job, strcmp(job->files[i], "-") ? job->files[i] : "/dev/stdin");
    for (size_t i = 0; i < COUNT_OF(offer->inputs); i++)
        fine = fine && files_keep_input(job, offer->inputs[i]);
    for (size_t i = 0; i < job->options->exports.count; i++)
        fine = fine && check_name(job, offer, job->options->exports.items[i]);
    return fine;
}

bool files_want_picture(const Job *job)
{
    size_t kind;
    Error unused;
    for (size_t i = 0; i < job->options->exports.count; i++)
        if (find_kind(&(Offer){0}, job->options->exports.items[i], &kind, &unused))
            return true;
    return false;
}

static bool write_picture(const Job *job, const Offer *offer, FigureFormat format, FILE *file)
{
    const Size size = job->options->size.width > 0 ? job->options->size : SIZE_USUAL;
    Theme theme;
    Drawing drawing;
    if (!theme_load(theme_name(job, offer), &theme, job->error) ||
        !figure_begin(&drawing, &theme, size, format, file, job->error))
        return false;
    bool drawn = true;
    for (size_t page = 0; drawn && (page == 0 || page < offer->pages); page++) {
        Scope scope = offer->open_scope(offer->context, page);
        drawn = scope_finish(&scope, size.width, size.height, job->progress, job->error);
        if (offer->pages > 1)
            scope.scene.counter = label_format("%zu / %zu", page + 1, offer->pages);
        if (drawn)
            figure_add_page(&drawing, &scope.scene);
        scope_close(&scope);
    }
    return figure_end(&drawing, job->error) && drawn;
}

static bool write_file(const Job *job, const Offer *offer, const char *path)
{
    size_t kind;
    Output output;
    if (!find_kind(offer, path, &kind, job->error) || !output_open(&output, path, job->error))
        return false;
    out_of_memory_removes(output.temporary);
    const bool complete =
        kind < offer->kind_count
            ? offer->kinds[kind].write(offer->context, output.file, job->error)
            : write_picture(job, offer, (FigureFormat)(kind - offer->kind_count), output.file);
    out_of_memory_removes(NULL);
    if (!complete)
        error_locate(job->error, "%s", path);
    return output_close(&output, complete, job->error);
}

bool files_write(const Job *job, const Offer *offer)
{
    for (size_t i = 0; i < job->options->exports.count; i++) {
        const char *path = job->options->exports.items[i];
        if (!write_file(job, offer, path))
            return false;
        terminal_note("wrote %s", path);
    }
    return true;
}
