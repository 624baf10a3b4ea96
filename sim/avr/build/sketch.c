/* The sketch is built in a workspace in the user's cache, where the core and libraries stay
 * compiled for next time. */
#include "avr/build/sketch.h"

#include <errno.h>

#include "avr/build/staging.h"
#include "base/path.h"
#include "platform/system.h"

enum { WATCHED_DEPTH = 4 }; /* of the folders below a sketch's own */

/* Seconds to wait for another build. Compiling the core afresh elsewhere takes about as long. */
#define LOCK_PATIENCE 3.0

char *sketch_in_folder(const char *folder)
{
    char *real = system_real_path(folder);
    const char *slash = !*folder || slice_ends(slice_of(folder), "/") ? "" : "/";
    char *candidates[] = {text_format("%s%s%s.ino", folder, slash, path_name(real)),
                          text_format("%s%s" PLATFORMIO_FILE, folder, slash)};
    char *found = NULL;
    for (size_t i = 0; i < COUNT_OF(candidates); i++) {
        if (!found && system_path_kind(candidates[i]) == PATH_FILE)
            found = candidates[i];
        else
            free(candidates[i]);
    }
    free(real);
    return found;
}

static bool has_own_folder(const char *path)
{
    char *home = path_beside(path, ".");
    char *own = sketch_in_folder(home);
    const bool is_own = own && system_same_file(own, path);
    free(own);
    free(home);
    return is_own;
}

static bool is_source_or_folder(const char *name, int depth)
{
    return staging_is_source(name) || (depth < WATCHED_DEPTH && !*path_extension(name));
}

static bool is_source(const char *name, UNUSED int depth)
{
    return staging_is_source(name);
}

uint64_t sketch_stamp(const char *path)
{
    if (!staging_is_source(path_name(path)) && strcmp(path_name(path), PLATFORMIO_FILE) != 0)
        return 0;
    char *home = path_beside(path, ".");
    const uint64_t stamp =
        system_folder_stamp(home, has_own_folder(path) ? is_source_or_folder : is_source);
    free(home);
    return stamp;
}

bool sketch_build(const char *path, Slice text, const Progress *progress, char **elf,
                  size_t *length, bool *reads_serial, Error *error)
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

    Build build = {path, workspace, .progress = progress};
    Staged staged = {0};
    const bool built = staging_copy(&build, text, has_own_folder(path), &staged, error) &&
                       toolchain_compile(&build, elf, length, error);
    *reads_serial = staged.reads_serial;
    names_free(&build.sources);
    if (!built && staged.stray_tab.text[0])
        error_append(error, "; if %s is part of it, name their folder after the sketch",
                     staged.stray_tab.text);
    if (lock < 0)
        system_remove_tree(workspace);
    else
        system_unlock(lock);
    free(workspace);
    return built;
}
