/* The system calls for folders. */
#include <fcntl.h>
#include <io.h>
#include <share.h>
#include <sys/stat.h>

#include "base/names.h"
#include "base/path.h"
#include "platform/windows/windows.h"

#include <shlobj.h>

static int alphabetically(const void *a, const void *b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

static Names names_in(const char *path, bool with_hidden)
{
    Names names = {0};
    WIN32_FIND_DATAW entry; /* the narrow one has too little room for a long name in UTF-8 */
    wchar_t pattern[WINDOWS_PATH_SIZE];
    char *all = text_format("%s/*", path);
    HANDLE search = MultiByteToWideChar(CP_UTF8, 0, all, -1, pattern, COUNT_OF(pattern))
                        ? FindFirstFileW(pattern, &entry)
                        : INVALID_HANDLE_VALUE;
    free(all);
    if (search == INVALID_HANDLE_VALUE)
        return names;
    do {
        char name[WINDOWS_PATH_SIZE] = "";
        WideCharToMultiByte(CP_UTF8, 0, entry.cFileName, -1, name, sizeof name, NULL, NULL);
        const bool is_hidden = name[0] == '.' || entry.dwFileAttributes & FILE_ATTRIBUTE_HIDDEN;
        if (strspn(name, ".") < strlen(name) && (with_hidden || !is_hidden))
            names_add(&names, text_copy(name));
    } while (FindNextFileW(search, &entry));
    FindClose(search);
    if (names.count > 0)
        qsort(names.items, names.count, sizeof *names.items, alphabetically);
    return names;
}

void system_list_folder(const char *path, void (*visit)(void *context, const char *name),
                        void *context)
{
    Names names = names_in(path, false);
    for (size_t i = 0; i < names.count; i++)
        visit(context, names.items[i]);
    names_free(&names);
}

bool system_make_folder(const char *path)
{
    return CreateDirectoryA(path, NULL) || GetLastError() == ERROR_ALREADY_EXISTS;
}

/* That takes an administrator. */
bool system_link_folder(UNUSED const char *folder, UNUSED const char *link)
{
    return false;
}

void system_remove_tree(const char *path)
{
    const bool is_link = GetFileAttributesA(path) & FILE_ATTRIBUTE_REPARSE_POINT;
    Names names = is_link ? (Names){0} : names_in(path, true);
    for (size_t i = 0; i < names.count; i++) {
        char *inside = text_format("%s/%s", path, names.items[i]);
        system_remove_tree(inside);
        free(inside);
    }
    names_free(&names);
    if (!DeleteFileA(path))
        RemoveDirectoryA(path);
}

/* A new string, or NULL. */
static char *below_known_folder(int folder, const char *path)
{
    char known[WINDOWS_PATH_SIZE];
    if (SHGetFolderPathA(NULL, folder, NULL, SHGFP_TYPE_CURRENT, known) != S_OK)
        return NULL;
    path_use_slashes(known);
    return text_format("%s%s%s", known, *path && *path != '/' ? "/" : "", path);
}

/* Documents may have been moved, as OneDrive does. */
char *system_home_path(const char *path)
{
    Slice rest = slice_of(path);
    return slice_skip(&rest, "Documents") ? below_known_folder(CSIDL_PERSONAL, rest.at)
                                          : below_known_folder(CSIDL_PROFILE, path);
}

char *system_cache_folder(void)
{
    char *folder = below_known_folder(CSIDL_LOCAL_APPDATA, "sharkfin");
    if (folder && system_make_folder(folder))
        return folder;
    free(folder);
    return NULL;
}

char *system_temporary_folder(void)
{
    char parent[WINDOWS_PATH_SIZE];
    char path[WINDOWS_PATH_SIZE];
    const bool made = GetTempPathA(sizeof parent, parent) &&
                      GetTempFileNameA(parent, "fin", 0, path) && DeleteFileA(path) &&
                      CreateDirectoryA(path, NULL);
    return made ? system_real_path(path) : NULL;
}

int system_lock_folder(const char *path, double seconds)
{
    char *name = text_format("%s/lock", path);
    const double deadline = system_clock() + seconds;
    int lock;
    while ((lock = _sopen(name, _O_CREAT | _O_RDWR | _O_NOINHERIT, _SH_DENYRW,
                          _S_IREAD | _S_IWRITE)) < 0 &&
           system_clock() < deadline)
        Sleep(20);
    free(name);
    return lock;
}

void system_unlock(int lock)
{
    _close(lock);
}

/* A new string, or NULL: `inside` the last of the folders in `parent`, if it is there. Takes over
 * `parent`. */
static char *in_latest(char *parent, const char *inside)
{
    Names versions = parent ? names_in(parent, false) : (Names){0};
    char *path = versions.count > 0
                     ? text_format("%s/%s/%s", parent, versions.items[versions.count - 1], inside)
                     : NULL;
    names_free(&versions);
    free(parent);
    return path;
}

#define CLI_IN_IDE "Arduino IDE/resources/app/lib/backend/resources/arduino-cli.exe"

char *system_find_arduino_tool(ArduinoTool tool)
{
    char *places[][2] = {
        [ARDUINO_CLI] = {below_known_folder(CSIDL_LOCAL_APPDATA, "Programs/" CLI_IN_IDE),
                         below_known_folder(CSIDL_PROGRAM_FILES, CLI_IN_IDE)},
        [ARDUINO_BUILDER] = {below_known_folder(CSIDL_PROGRAM_FILESX86,
                                                "Arduino/arduino-builder.exe"),
                             NULL},
        [ARDUINO_COMPILER] = {in_latest(
                                  below_known_folder(CSIDL_LOCAL_APPDATA,
                                                     "Arduino15/packages/arduino/tools/avr-gcc"),
                                  "bin/avr-gcc.exe"),
                              below_known_folder(CSIDL_PROGRAM_FILESX86,
                                                 "Arduino/hardware/tools/avr/bin/avr-gcc.exe")},
    };
    char *found = NULL;
    for (size_t kind = 0; kind < COUNT_OF(places); kind++) {
        for (size_t i = 0; i < COUNT_OF(places[0]); i++) {
            if (kind == tool && !found && places[kind][i] &&
                system_path_kind(places[kind][i]) == PATH_FILE)
                found = places[kind][i];
            else
                free(places[kind][i]);
        }
    }
    return found;
}

const char *system_arduino_advice(void)
{
    return "install the Arduino IDE with its AVR boards";
}
