#include "platform/data.h"

#include "base/path.h"
#include "base/text.h"
#include "platform/system.h"

static const char *const endings[] = {".json", ".csv"};

/* $SHARKFIN_DATA, else share/sharkfin of an installed program, else the source tree. */
static char *data_folder(DataKind kind)
{
    static const char *const folders[] = {
        [DATA_EXAMPLES] = "configs",
        [DATA_SKETCHES] = "firmware",
        [DATA_THEMES] = "assets/themes",
    };
    const char *chosen = getenv("SHARKFIN_DATA");
    char *program = system_program_path();
    char *installed = program ? path_beside(program, "../share/sharkfin") : NULL;
    if (!chosen || !*chosen)
        chosen = installed && system_path_kind(installed) == PATH_FOLDER ? installed
                                                                         : SHARKFIN_SOURCE_FOLDER;
    char *real = system_real_path(chosen);
    char *folder = text_format("%s/%s", real, folders[kind]);
    free(real);
    free(installed);
    free(program);
    return folder;
}

char *data_path(DataKind kind, const char *name)
{
    char *folder = data_folder(kind);
    char *path = text_format("%s/%s", folder, name);
    free(folder);
    return path;
}

char *data_find(DataKind kind, const char *name)
{
    char *folder = data_folder(kind);
    char *path = NULL;
    for (size_t i = 0; i < COUNT_OF(endings) && !path && !strchr(name, '/'); i++) {
        path = text_format("%s/%s%s", folder, name, endings[i]);
        if (system_path_kind(path) != PATH_FILE) {
            free(path);
            path = NULL;
        }
    }
    free(folder);
    return path;
}

static void note_name(void *context, const char *file)
{
    Names *names = context;
    const char *ending = path_extension(file);
    for (size_t i = 0; i < COUNT_OF(endings); i++)
        if (strcmp(ending, endings[i]) == 0)
            names_add(names, slice_copy((Slice){file, ending}));
}

Names data_names(DataKind kind)
{
    Names names = {0};
    char *folder = data_folder(kind);
    system_list_folder(folder, note_name, &names);
    free(folder);
    return names;
}
