#include "base/data.h"

#include <stdlib.h>

#include "base/path.h"
#include "base/system.h"
#include "base/text.h"

/* $SHARKFIN_DATA, else share/sharkfin of an installed program, else the source tree. */
static char *data_folder(DataKind kind)
{
    static const char *const folders[] = {
        [DATA_EXAMPLES] = "configs",
        [DATA_THEMES] = "assets/themes",
    };
    const char *chosen = getenv("SHARKFIN_DATA");
    char *program = system_program_path();
    char *installed = program ? path_beside(program, "../share/sharkfin") : NULL;
    if (!chosen || !*chosen)
        chosen = installed && system_path_kind(installed) == PATH_FOLDER ? installed
                                                                         : SHARKFIN_SOURCE_FOLDER;
    char *folder = text_format("%s/%s", chosen, folders[kind]);
    free(installed);
    free(program);
    return folder;
}

char *data_find(DataKind kind, const char *name)
{
    char *folder = data_folder(kind);
    char *path = text_format("%s/%s.json", folder, name);
    free(folder);
    if (!strchr(name, '/') && system_path_kind(path) == PATH_FILE)
        return path;
    free(path);
    return NULL;
}

static void note_name(void *context, const char *file)
{
    Names *names = context;
    const char *ending = path_extension(file);
    if (strcmp(ending, ".json") == 0 && !ARRAY_PUSH(names, slice_copy((Slice){file, ending})))
        abort();
}

Names data_names(DataKind kind)
{
    Names names = {0};
    char *folder = data_folder(kind);
    system_list_folder(folder, note_name, &names);
    free(folder);
    return names;
}

void names_free(Names *names)
{
    for (size_t i = 0; i < names->count; i++)
        free(names->items[i]);
    free(names->items);
    *names = (Names){0};
}
