#include "platform/data.h"

#include "base/path.h"
#include "base/text.h"
#include "platform/system.h"

static const char *const endings[] = {".json", ".csv"};

/* A new string, or NULL: the folder of that name beside the program, if there is one. */
static char *beside_program(const char *name)
{
    char *program = system_program_path();
    char *path = program ? path_beside(program, name) : NULL;
    free(program);
    if (path && system_path_kind(path) == PATH_FOLDER)
        return path;
    free(path);
    return NULL;
}

/* $SHARKFIN_DATA; else that of an installed program, or of one from a zip; else the source tree, or
 * for what is compiled, the build's. */
static char *data_folder(DataKind kind)
{
    static const char *const folders[] = {
        [DATA_EXAMPLES] = "configs",
        [DATA_SKETCHES] = "firmware",
        [DATA_THEMES] = "assets/themes",
        [DATA_COMPILED] = "compiled",
    };
    const char *chosen = getenv("SHARKFIN_DATA");
    char *installed = beside_program("../share/sharkfin");
    installed = installed ? installed : beside_program("sharkfin-data");
    if (!installed && kind == DATA_COMPILED)
        installed = beside_program(".");
    if (!chosen || !*chosen)
        chosen = installed ? installed : SHARKFIN_SOURCE_FOLDER;
    char *real = system_real_path(chosen);
    char *folder = text_format("%s/%s", real, folders[kind]);
    free(real);
    free(installed);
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
