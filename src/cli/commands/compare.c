#include "cli/exhibit.h"
#include "cli/present.h"
#include "cli/reports/comparison.h"
#include "cli/terminal.h"
#include "compare/save.h"
#include "scope/views/comparison.h"

static bool write_csv(const void *context, FILE *file, Error *error)
{
    (void)error;
    comparison_write_csv(&((const Case *)context)->comparison, file);
    return true;
}

static bool write_scenario(const void *context, FILE *file, Error *error)
{
    const Case *lab = context;
    return comparison_write_scenario(&lab->comparison,
                                     lab->description ? lab->description->json : NULL, file, error);
}

static Scope open_for_picture(const void *context, size_t page)
{
    (void)page;
    const Case *lab = context;
    return scope_open(comparison_view_open(lab->title, &lab->comparison, false), false);
}

static bool answer(const Job *job, Case *lab)
{
    static const FileKind kinds[] = {{".csv", .write = write_csv},
                                     {".json", .write = write_scenario}};
    for (size_t i = 0; i < job->file_count; i++)
        if (!case_load(job, lab, job->files[i]))
            return false;
    if (!case_prepare(job, lab))
        return false;
    Offer offer = {
        kinds, COUNT_OF(kinds),  open_for_picture,
        lab,   .theme = "light", .inputs = {lab->scenario ? lab->scenario->source_path : NULL}};
    for (size_t i = 0; i < lab->file_count; i++)
        offer.inputs[i + 1] = lab->files[i].path;
    if (!files_check(job, &offer) || !case_decide(job, lab) || !files_write(job, &offer))
        return false;

    if (job->options->json)
        terminal_print_json(comparison_json(&lab->comparison), job->options, &lab->warnings);
    else
        comparison_print(lab->title, &lab->comparison);
    terminal_warn(NULL, &lab->warnings);
    fflush(stdout);
    return true;
}

static Status compare(const Job *job)
{
    Case *lab = NEW(Case);
    bool done = answer(job, lab);
    const bool agrees = lab->comparison.verdict == VERDICT_AGREES;
    if (done && job->options->view) {
        Exhibits exhibits = exhibits_of_case(job, lab);
        done = present(job, &exhibits);
    } else {
        case_free(lab);
    }
    return !done ? STATUS_BAD_INPUT : agrees ? STATUS_DONE : STATUS_NOT_MET;
}

const Command compare_command = {
    .name = "compare",
    .arguments = "[SCENARIO] CAPTURE...",
    .summary = "fit R\u00b7C to a capture, and say whether it agrees with theory",
    .details =
        "Fits an RC response to a scope's capture and, given a scenario or --r and --c, says\n"
        "whether it agrees and if not, why. The input may be captured too, in the same file or\n"
        "another. The exit status is 0 if it agrees, and 1 if it differs or is not RC.\n\n"
        "-o writes a figure (.png, .svg, .pdf), its curves (.csv) or the fitted scenario (.json).",
    .examples = "  sharkfin compare shark-fin synthetic-capture\n"
                "  sharkfin compare synthetic-capture --r 10k --c 100n -o figure.pdf\n"
                "  sharkfin compare shark-fin synthetic-capture --input none -o fitted.json",
    .groups = GROUP_SCENARIO | GROUP_PARTS | GROUP_COMPARE | GROUP_READING | GROUP_TIMES |
              GROUP_JSON | GROUP_EXPORT | GROUP_PICTURE | GROUP_WINDOW,
    .least_files = 1,
    .most_files = CASE_FILE_LIMIT,
    .run = compare,
};
