#include "cli/job.h"
#include "cli/reports/comparison.h"
#include "cli/terminal.h"

static bool answer(const Job *job, FileComparison *lab)
{
    for (size_t i = 0; i < job->file_count; i++)
        if (!file_comparison_load(job->request, lab, job->files[i]))
            return false;
    if (!file_comparison_run(job->request, lab) || !export_write(job->request, &lab->exporter))
        return false;

    if (job->options->json)
        terminal_print_json(comparison_json(lab), job->options, &lab->warnings);
    else
        comparison_print(lab);
    terminal_warn(NULL, &lab->warnings);
    fflush(stdout);
    return true;
}

static Status compare(const Job *given)
{
    Request request = *given->request;
    Job own = *given;
    const Job *job = &own;
    own.request = &request;
    if (job->options->tolerance &&
        !options_parse_share(job->options->tolerance, &request.tolerance, job->error))
        return status_of(FAIL_AT(job->error, "--tolerance"));

    FileComparison *lab = NEW(FileComparison);
    bool done = answer(job, lab);
    const bool agrees = lab->comparison.verdict == VERDICT_AGREES;
    if (done && job->options->view) {
        Documents documents = documents_of_comparison(job->request, lab);
        done = job_show_window(job, &documents);
    } else {
        file_comparison_free(lab);
    }
    return status_of_target(done, agrees);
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
    .groups = GROUP_SCENARIO | GROUP_PARTS | GROUP_COMPARE | GROUP_TOLERANCE | GROUP_READING |
              GROUP_TIMES | GROUP_JSON | GROUP_EXPORT | GROUP_PICTURE | GROUP_WINDOW,
    .least_files = 1,
    .most_files = COMPARISON_FILE_LIMIT,
    .run = compare,
};
