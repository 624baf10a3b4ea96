/* The sketch is copied into a workspace in the user's cache, and built there. So the tools see only
 * names of our own and text in UTF-8, and the core and libraries stay compiled for next time. */
#include "avr/sketch.h"

#include <errno.h>
#include <stdlib.h>

#include "avr/image.h"
#include "avr/toolchain.h"
#include "base/path.h"
#include "base/system.h"

enum { FILE_LIMIT = 1000, DEPTH_LIMIT = 8 };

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
    FILE *file = fopen(path, "wb");
    const bool written = file && fwrite(text.at, 1, slice_length(text), file) == slice_length(text);
    return (file && fclose(file) == 0 && written) ||
           FAIL(error,
                "%s: cannot write it (%s); make room, or set XDG_CACHE_HOME to another folder",
                path, strerror(errno));
}

/* One folder's worth of copying. */
typedef struct {
    const char *from, *to;
    const char *main_name; /* the sketch's own file, which is copied apart; "" below the top */
    Slice only_for;        /* if set, copy only what this text includes */
    int depth;
    size_t *count;
    bool failed;
    Error *error;
} Copying;

static bool is_wanted(const Copying *copying, const char *name)
{
    const char *ending = path_extension(name);
    const bool is_tab = strcmp(ending, ".ino") == 0 || strcmp(ending, ".pde") == 0;
    if (!*ending ||
        !strstr(".c.cpp.cc.S.h.hpp.hh.tpp.ipp.ino.pde.", label_format("%s.", ending).text) ||
        strcmp(name, copying->main_name) == 0 || strpbrk(name, "\"'\\{"))
        return false;
    return !copying->only_for.at ||
           (!is_tab && slice_find(copying->only_for,
                                  label_format("\"%.*s.h", (int)(ending - name), name).text));
}

static void copy_entry(void *context, const char *name)
{
    Copying *copying = context;
    char *from = text_format("%s%s", copying->from, name);
    char *to = text_format("%s/%s", copying->to, name);
    const PathKind kind = copying->failed ? PATH_MISSING : system_path_kind(from);
    const bool is_source_folder =
        copying->depth > 0 || (!copying->only_for.at && strcmp(name, "src") == 0);
    if (kind != PATH_MISSING && (is_source_folder || is_wanted(copying, name)) &&
        ++*copying->count > FILE_LIMIT) {
        error_set(copying->error, "%s: the sketch has over %d files; move some into a library",
                  from, FILE_LIMIT);
        copying->failed = true;
    } else if (kind == PATH_FOLDER && is_source_folder && copying->depth < DEPTH_LIMIT) {
        char *inside = text_format("%s/", from);
        Copying inner = {inside,
                         to,
                         "",
                         .depth = copying->depth + 1,
                         .count = copying->count,
                         .error = copying->error};
        system_make_folder(to);
        system_list_folder(from, copy_entry, &inner);
        copying->failed = inner.failed;
        free(inside);
    } else if (kind == PATH_FILE && is_wanted(copying, name)) {
        char *text = NULL;
        size_t length;
        copying->failed =
            !input_read_file(from, IMAGE_FILE_LIMIT, &text, &length, copying->error) ||
            !write_text(to, (Slice){text, text + length}, copying->error);
        free(text);
    }
    free(from);
    free(to);
}

/* As in the IDE, a folder that is named after the sketch is all part of it. A sketch that lies
 * among other things brings only the headers that it includes, with their .c or .cpp files. */
static bool stage(const Build *build, Slice text, Error *error)
{
    char *home = path_beside(build->path, "");
    char *own = sketch_in_folder(*home ? home : ".");
    char *to = text_format("%s/" BUILD_NAME, build->workspace);
    char *main_file = text_format("%s/" BUILD_NAME ".ino", to);
    const bool has_folder = own && system_same_file(own, build->path);
    size_t count = 0;
    Copying copying = {
        home,          to, path_name(build->path), has_folder ? (Slice){0} : text, .count = &count,
        .error = error};
    system_remove_tree(to);
    system_make_folder(to);
    system_list_folder(*home ? home : ".", copy_entry, &copying);
    const bool staged = !copying.failed && write_text(main_file, text, error);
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
    const int lock = workspace ? system_lock_folder(workspace) : -1;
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
    const bool built = stage(&build, text, error) && toolchain_compile(&build, elf, length, error);
    if (lock < 0)
        system_remove_tree(workspace);
    else
        system_unlock(lock);
    free(workspace);
    return built;
}
