/* The sketch is copied into a workspace in the user's cache, and built there. So the tools see only
 * names of our own and text in UTF-8, and the core and libraries stay compiled for next time. */
#include "avr/build/sketch.h"

#include <errno.h>

#include "avr/build/toolchain.h"
#include "base/path.h"
#include "platform/input.h"
#include "platform/output.h"
#include "platform/system.h"

enum { FILE_LIMIT = 1000, DEPTH_LIMIT = 8 };

/* Seconds to wait for another build. Compiling the core afresh elsewhere takes about as long. */
#define LOCK_PATIENCE 3.0

char *sketch_in_folder(const char *folder)
{
    char *real = system_real_path(folder);
    const size_t length = strlen(folder);
    char *sketch = text_format("%s%s%s.ino", folder,
                               length > 0 && folder[length - 1] == '/' ? "" : "/", path_name(real));
    free(real);
    if (system_path_kind(sketch) == PATH_FILE)
        return sketch;
    free(sketch);
    return NULL;
}

static bool write_text(const char *path, Slice text, Error *error)
{
    Output output;
    if (!output_open(&output, path, error))
        return false;
    fwrite(text.at, 1, slice_length(text), output.file);
    return output_close(&output, true, error);
}

typedef struct {
    const char *main_name; /* the sketch's own file, which is copied apart */
    bool is_alone;         /* it has no folder of its own, so only what it includes is copied */
    char *mentions;        /* the text of all that has been copied, if it is alone */
    Label stray_tab;       /* the name of a file that was left out, and may have been meant */
    size_t count;
    bool failed;
    Error *error;
} Staging;

typedef struct {
    Staging *staging;
    const char *from, *to; /* the former ends in a slash, or is empty */
    int depth;
} Folder;

static bool is_source(const char *name)
{
    const char *ending = path_extension(name);
    return *ending &&
           strstr(".c.cpp.cc.S.h.hpp.hh.tpp.ipp.ino.pde.", label_format("%s.", ending).text) &&
           !strpbrk(name, "\"'\\{"); /* which the tools would take for syntax */
}

static bool is_source_folder(const char *name, int depth)
{
    return depth < DEPTH_LIMIT && (depth > 0 || strcmp(name, "src") == 0);
}

static bool may_be_part(const char *name, int depth)
{
    return is_source(name) || (is_source_folder(name, depth) && !*path_extension(name));
}

uint64_t sketch_stamp(const char *path)
{
    char *home = path_beside(path, ".");
    const uint64_t stamp = is_source(path_name(path)) ? system_folder_stamp(home, may_be_part) : 0;
    free(home);
    return stamp;
}

static void copy_file(Staging *staging, const char *from, const char *to)
{
    const char *name = path_name(from);
    const char *ending = path_extension(name);
    const bool is_tab = strcmp(ending, ".ino") == 0 || strcmp(ending, ".pde") == 0;
    const bool wanted =
        !staging->is_alone ||
        (!is_tab &&
         strstr(staging->mentions, label_format("\"%.*s.h", (int)(ending - name), name).text));
    char *text = NULL;
    size_t length;
    if (wanted) {
        staging->failed =
            !input_read_file(from, FIRMWARE_FILE_LIMIT, &text, &length, staging->error) ||
            !write_text(to, (Slice){text, text + length}, staging->error);
        staging->count++;
    } else if (is_tab &&
               input_read_file(from, FIRMWARE_FILE_LIMIT, &text, &length, staging->error) &&
               !strstr(text, "setup")) {
        staging->stray_tab = label_format("%s", name);
    }
    if (wanted && text && staging->is_alone) {
        char *more = text_format("%s%s", staging->mentions, text);
        free(staging->mentions);
        staging->mentions = more;
    }
    free(text);
}

static void copy_entry(void *context, const char *name)
{
    const Folder *folder = context;
    Staging *staging = folder->staging;
    if (staging->failed || staging->count > FILE_LIMIT ||
        (folder->depth == 0 && strcmp(name, staging->main_name) == 0))
        return;
    char *from = text_format("%s%s", folder->from, name);
    char *to = text_format("%s/%s", folder->to, name);
    const PathKind kind = system_path_kind(from);
    if (kind == PATH_FILE && is_source(name) && system_path_kind(to) == PATH_MISSING) {
        copy_file(staging, from, to);
    } else if (kind == PATH_FOLDER && !staging->is_alone && is_source_folder(name, folder->depth)) {
        char *inside = text_format("%s/", from);
        staging->count++;
        system_make_folder(to);
        system_list_folder(from, copy_entry, &(Folder){staging, inside, to, folder->depth + 1});
        free(inside);
    }
    free(from);
    free(to);
}

/* As in the IDE, a folder that is named after the sketch is all part of it. A sketch that lies
 * among other things brings only the headers that it includes, with their .c or .cpp files. */
static bool stage(const Build *build, Slice text, Staging *staging)
{
    char *home = path_beside(build->path, "");
    char *own = sketch_in_folder(*home ? home : ".");
    char *to = text_format("%s/" BUILD_NAME, build->workspace);
    char *main_file = text_format("%s/" BUILD_NAME ".ino", to);
    staging->is_alone = !own || !system_same_file(own, build->path);
    staging->mentions = slice_copy(text);
    system_remove_tree(to);
    system_make_folder(to);
    for (size_t before = SIZE_MAX; before != staging->count;) { /* a header may include others */
        before = staging->count;
        system_list_folder(*home ? home : ".", copy_entry, &(Folder){staging, home, to, 0});
        before = staging->is_alone ? before : staging->count;
    }
    const bool staged =
        !staging->failed && write_text(main_file, text, staging->error) &&
        (staging->count <= FILE_LIMIT ||
         FAIL(staging->error, "%s: the sketch has over %d files; move some into a library",
              build->path, FILE_LIMIT));
    free(staging->mentions);
    free(main_file);
    free(to);
    free(own);
    free(home);
    return staged;
}

bool sketch_build(const char *path, Slice text, const Progress *progress, char **elf,
                  size_t *length, Error *error)
{
    char *workspace = system_cache_folder();
    const int lock = workspace ? system_lock_folder(workspace, LOCK_PATIENCE) : -1;
    if (lock < 0) { /* with no cache, it only takes longer */
        free(workspace);
        workspace = system_temporary_folder();
    }
    if (!workspace)
        return FAIL(error,
                    "%s: there is nowhere to compile it (%s); set XDG_CACHE_HOME to a folder that "
                    "can be written",
                    path, strerror(errno));

    const Build build = {path, workspace, progress};
    Staging staging = {path_name(path), .error = error};
    const bool built =
        stage(&build, text, &staging) && toolchain_compile(&build, elf, length, error);
    if (!built && staging.stray_tab.text[0])
        error_append(error, "; if %s is part of it, name their folder after the sketch",
                     staging.stray_tab.text);
    if (lock < 0)
        system_remove_tree(workspace);
    else
        system_unlock(lock);
    free(workspace);
    return built;
}
