/* The stamp of a folder, from those of its files. */
#include "base/text.h"
#include "platform/system.h"

/* Links are followed, and may go round in a circle. */
enum { STAMP_DEPTH_LIMIT = 8 };

typedef struct {
    const char *path;
    int depth;
    uint64_t stamp;
    bool (*counts)(const char *name, int depth);
} Stamping;

static void add_stamp(void *context, const char *name)
{
    Stamping *folder = context;
    if (folder->counts && !folder->counts(name, folder->depth))
        return;
    char *path = text_format("%s/%s", folder->path, name);
    Stamping inside = {path, folder->depth + 1, system_file_stamp(path), folder->counts};
    if (inside.stamp == 0 && inside.depth < STAMP_DEPTH_LIMIT)
        system_list_folder(path, add_stamp, &inside);
    folder->stamp = folder->stamp * 31 + inside.stamp;
    free(path);
}

uint64_t system_folder_stamp(const char *path, bool (*counts)(const char *name, int depth))
{
    Stamping folder = {.path = path, .counts = counts};
    system_list_folder(path, add_stamp, &folder);
    return folder.stamp;
}
