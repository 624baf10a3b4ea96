#include "cli/job.h"
#include "cli/terminal.h"
#include "platform/system.h"

static Status view(const Job *job)
{
    const bool exports = job->request->exports.count > 0;
    const char *name = job->file_count ? job->files[0] : "shark-fin";
    Request request = *job->request;
    Job own = *job;
    own.request = &request;
    request.is_interactive = !exports && system_may_have_display();

    Documents documents = {0};
    LoadedFile loaded;
    bool done = load_file(&request, name, &loaded) && job_make_documents(&own, &loaded, &documents);
    loaded_free(&loaded);
    if (!done && request.is_interactive && documents_of_broken_sketch(&request, name, &documents)) {
        terminal_note("%s", job->error->message);
        done = true;
    }
    for (size_t i = 0; done && i < documents.count; i++)
        terminal_warn(NULL, &documents.items[i]->warnings);
    done = done && (exports || job_show_window(job, &documents));
    documents_free(&documents);
    return status_of(done);
}

const Command view_command = {
    .name = "view",
    .arguments = "[FILE]",
    .summary = "open the scope's window; the word itself may be left out",
    .details =
        "Shows a scenario, deck, sketch, trace or bundled example, live; with none, the shark "
        "fin.\n"
        "A scope's or logic analyser's capture is shown as it is, or with --signal, filtered.\n"
        "In the window, the menus name the keys. With -o it writes files and opens no window.",
    .examples = "  sharkfin\n"
                "  sharkfin sawtooth --theme light\n"
                "  sharkfin lecture --display 1 --full-screen\n"
                "  sharkfin --frequency 490 --duty 25% --c 1u\n"
                "  sharkfin fade.ino --pin 9\n"
                "  sharkfin trace.vcd --signal D0\n"
                "  sharkfin capture.csv -o clean.csv",
    .groups = GROUP_SCENARIO | GROUP_PARTS | GROUP_READING | GROUP_CHANNELS | GROUP_TIMES |
              GROUP_EXPORT | GROUP_STEP | GROUP_PICTURE | GROUP_DECK | GROUP_WINDOW,
    .most_files = 1,
    .run = view,
};
