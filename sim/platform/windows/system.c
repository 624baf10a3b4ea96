/* The system calls for files and the console. The program's manifest makes UTF-8 the code page of
 * the narrow functions, so paths and arguments need no converting. */
#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <signal.h>
#include <sys/stat.h>

#include "base/path.h"
#include "platform/windows/windows.h"

static bool has_no_terminal;

/* Double-clicked, it has a console of its own or none, and no folder that the user chose. */
static void leave_console(void)
{
    char *documents = system_home_path("Documents");
    has_no_terminal = true;
    FreeConsole();
    if (documents)
        SetCurrentDirectoryA(documents);
    free(documents);
}

static bool is_redirected(DWORD stream)
{
    const DWORD type = GetFileType(GetStdHandle(stream));
    return type == FILE_TYPE_DISK || type == FILE_TYPE_PIPE;
}

static UINT first_code_page;

static void restore_console(void)
{
    fflush(NULL);
    SetConsoleOutputCP(first_code_page);
}

static void point_to_fonts(void)
{
    char *program = system_program_path();
    char *settings = path_beside(program ? program : "", "sharkfin-data/fonts/fonts.conf");
    if (!getenv("FONTCONFIG_FILE") && system_path_kind(settings) == PATH_FILE)
        _putenv_s("FONTCONFIG_FILE", settings);
    free(settings);
    free(program);
}

void system_begin(void)
{
    DWORD sharers[2];
    DWORD mode;
    for (int stream = 0; stream <= 2; stream++)
        _setmode(stream, _O_BINARY);
    /* A character that is written a byte at a time comes out garbled. */
    setvbuf(stdout, NULL, _IOFBF, BUFSIZ);
    setvbuf(stderr, NULL, _IOFBF, BUFSIZ);
    point_to_fonts();
    if (GetConsoleProcessList(sharers, COUNT_OF(sharers)) <= 1 &&
        !is_redirected(STD_OUTPUT_HANDLE) && !is_redirected(STD_ERROR_HANDLE) &&
        (__argc == 1 || (__argc == 2 && path_is_absolute(__argv[1])))) {
        leave_console();
        return;
    }
    if ((first_code_page = GetConsoleOutputCP()) != 0 && SetConsoleOutputCP(CP_UTF8))
        atexit(restore_console);
    if (GetConsoleMode(GetStdHandle(STD_ERROR_HANDLE), &mode))
        SetConsoleMode(GetStdHandle(STD_ERROR_HANDLE), mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
}

void system_tell_if_unseen(const char *message)
{
    if (has_no_terminal)
        MessageBoxA(NULL, message, "sharkfin", MB_OK | MB_ICONERROR);
}

/* With no access, which no other program's lock can refuse. */
static HANDLE look_at(const char *path)
{
    return CreateFileA(path, 0, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, NULL,
                       OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS, NULL);
}

static bool find_facts(const char *path, BY_HANDLE_FILE_INFORMATION *facts)
{
    HANDLE file = look_at(path);
    if (file == INVALID_HANDLE_VALUE)
        return false;
    const bool found = GetFileInformationByHandle(file, facts);
    CloseHandle(file);
    return found;
}

PathKind system_path_kind(const char *path)
{
    if (slice_is(slice_of(path), "NUL") || slice_starts(slice_of(path), "\\\\.\\"))
        return PATH_DEVICE;
    const DWORD attributes = GetFileAttributesA(path);
    if (attributes == INVALID_FILE_ATTRIBUTES)
        return PATH_MISSING;
    return attributes & FILE_ATTRIBUTE_DIRECTORY ? PATH_FOLDER : PATH_FILE;
}

bool system_same_file(const char *a, const char *b)
{
    BY_HANDLE_FILE_INFORMATION first;
    BY_HANDLE_FILE_INFORMATION second;
    const bool has_first = strcmp(a, SYSTEM_STANDARD_INPUT) == 0
                               ? GetFileInformationByHandle(GetStdHandle(STD_INPUT_HANDLE), &first)
                               : find_facts(a, &first);
    const bool has_second =
        strcmp(b, SYSTEM_STANDARD_INPUT) == 0
            ? GetFileInformationByHandle(GetStdHandle(STD_INPUT_HANDLE), &second)
            : find_facts(b, &second);
    return has_first && has_second && first.dwVolumeSerialNumber == second.dwVolumeSerialNumber &&
           first.nFileIndexHigh == second.nFileIndexHigh &&
           first.nFileIndexLow == second.nFileIndexLow;
}

uint64_t system_file_stamp(const char *path)
{
    BY_HANDLE_FILE_INFORMATION facts;
    if (!find_facts(path, &facts) || facts.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY)
        return 0;
    const uint64_t written =
        (uint64_t)facts.ftLastWriteTime.dwHighDateTime << 32 | facts.ftLastWriteTime.dwLowDateTime;
    return (written * 31 + facts.nFileSizeLow) * 31 + facts.nFileIndexLow;
}

uint64_t system_file_size(FILE *file)
{
    struct _stat64 status;
    return _fstat64(_fileno(file), &status) == 0 && (status.st_mode & _S_IFMT) == _S_IFREG
               ? (uint64_t)status.st_size
               : 0;
}

/* NULL if it is not there. Windows puts \\?\ before a drive, and \\?\UNC\ before a server. */
static char *final_path(const char *path)
{
    char name[WINDOWS_PATH_SIZE];
    HANDLE file = look_at(path);
    if (file == INVALID_HANDLE_VALUE)
        return NULL;
    const DWORD length = GetFinalPathNameByHandleA(file, name, sizeof name, 0);
    CloseHandle(file);
    if (length == 0 || length >= sizeof name)
        return NULL;
    Slice rest = slice_of(name);
    const bool is_on_server = slice_skip(&rest, "\\\\?\\UNC\\");
    slice_skip(&rest, "\\\\?\\");
    return text_format("%s%s", is_on_server ? "//" : "", rest.at);
}

char *system_real_path(const char *path)
{
    char *real = final_path(path);
    real = real ? real : _fullpath(NULL, path, 0);
    real = real ? real : text_copy(path);
    path_use_slashes(real);
    return real;
}

char *system_program_path(void)
{
    char path[WINDOWS_PATH_SIZE];
    return GetModuleFileNameA(NULL, path, sizeof path) > 0 ? system_real_path(path) : NULL;
}

FILE *system_create_beside(const char *target, char **path)
{
    static _Atomic unsigned made;
    if (_access(target, 0) == 0 && _access(target, 2) != 0)
        return NULL;
    *path = path_beside(
        target,
        label_format(".sharkfin-%lu-%u-%lu", GetCurrentProcessId(), made++, GetTickCount()).text);
    const int descriptor =
        _open(*path, _O_CREAT | _O_EXCL | _O_RDWR | _O_BINARY | _O_NOINHERIT, _S_IREAD | _S_IWRITE);
    return descriptor < 0 ? NULL : _fdopen(descriptor, "wb");
}

/* A virus scanner may hold a new file for a moment. */
bool system_replace(const char *file, const char *target)
{
    for (int tries = 0; tries < 10; tries++) {
        if (MoveFileExA(file, target, MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH))
            return true;
        Sleep(20);
    }
    errno = GetLastError() == ERROR_DISK_FULL ? ENOSPC : EACCES;
    return false;
}

static uint32_t unit_at(const char *at, size_t size, bool is_big_endian)
{
    uint32_t unit = 0;
    for (size_t i = 0; i < size; i++)
        unit = unit << 8 | (unsigned char)at[is_big_endian ? i : size - 1 - i];
    return unit;
}

/* Windows converts only its own UTF-16, so the units are brought to that first. */
bool system_decode(const char *encoding, Slice *from, char **into)
{
    const size_t size = strstr(encoding, "32") ? 4 : 2;
    const int room = (int)(2 * slice_length(*from));
    wchar_t *wide = memory_allocate(slice_length(*from) / 2 + 1, sizeof *wide);
    int count = 0;
    for (; slice_length(*from) >= size; from->at += size) {
        const uint32_t unit = unit_at(from->at, size, strstr(encoding, "BE"));
        if (size == 2 && IS_HIGH_SURROGATE(unit) && slice_length(*from) < 2 * size)
            break;
        if (unit > 0xffff)
            wide[count++] =
                (wchar_t)(unit > 0x10ffff ? LOW_SURROGATE_START
                                          : HIGH_SURROGATE_START + ((unit - 0x10000) >> 10));
        wide[count++] = (wchar_t)(unit > 0xffff ? LOW_SURROGATE_START + (unit & 0x3ff) : unit);
    }
    const int written = count > 0 ? WideCharToMultiByte(CP_UTF8, WC_ERR_INVALID_CHARS, wide, count,
                                                        *into, room, NULL, NULL)
                                  : 0;
    free(wide);
    *into += written;
    return count == 0 || written > 0;
}

bool system_reader_has_left(void)
{
    return GetFileType(GetStdHandle(STD_OUTPUT_HANDLE)) == FILE_TYPE_PIPE;
}

bool system_sync(FILE *file)
{
    return fflush(file) == 0 && (system_file_size(file) == 0 || _commit(_fileno(file)) == 0);
}

/* A temporary file that stays in the system's cache, and goes when it is closed. */
FILE *system_open_memory(const void *bytes, size_t size)
{
    char folder[WINDOWS_PATH_SIZE];
    char path[WINDOWS_PATH_SIZE];
    FILE *file = GetTempPathA(sizeof folder, folder) && GetTempFileNameA(folder, "fin", 0, path)
                     ? fopen(path, "w+bTD")
                     : NULL;
    if (file && (fwrite(bytes, 1, size, file) != size || fseek(file, 0, SEEK_SET) != 0)) {
        fclose(file);
        return NULL;
    }
    return file;
}

void system_expect_filling(UNUSED void *block, UNUSED size_t size)
{
}

bool system_is_terminal(FILE *file)
{
    DWORD mode;
    return GetConsoleMode((HANDLE)_get_osfhandle(_fileno(file)), &mode);
}

/* A service has a station with no screen, and so has Wine with no display. */
bool system_may_have_display(void)
{
    HWND probe = CreateWindowA("STATIC", "", 0, 0, 0, 1, 1, NULL, NULL, NULL, NULL);
    return probe && DestroyWindow(probe);
}

double system_clock(void)
{
    LARGE_INTEGER count;
    LARGE_INTEGER rate;
    QueryPerformanceCounter(&count);
    QueryPerformanceFrequency(&rate);
    return (double)count.QuadPart / (double)rate.QuadPart;
}

void system_catch_interrupt(void (*handler)(int))
{
    signal(SIGINT, handler);
    signal(SIGBREAK, handler);
}

bool system_choose_file(const char *title, const char *name, const char *const *endings,
                        char **path)
{
    char chosen[WINDOWS_PATH_SIZE];
    char filters[256] = "All files\0*.*\0";
    size_t length = 0;
    for (size_t i = 0; endings && endings[i];
         i++) /* each is a name and a pattern, and an empty one ends them */
        length += (size_t)snprintf(filters + length, sizeof filters - length, "%s file%c*%s%c",
                                   endings[i], 0, endings[i], 0);
    snprintf(chosen, sizeof chosen, "%.*s", (int)(strlen(name) - strlen(path_extension(name))),
             name);
    OPENFILENAMEA dialog = {sizeof dialog,
                            GetActiveWindow(),
                            .lpstrFilter = filters,
                            .lpstrFile = chosen,
                            .nMaxFile = sizeof chosen,
                            .lpstrTitle = title,
                            .Flags = OFN_NOCHANGEDIR | OFN_HIDEREADONLY |
                                     (endings ? OFN_OVERWRITEPROMPT : OFN_FILEMUSTEXIST),
                            .lpstrDefExt = endings ? endings[0] + 1 : NULL};
    *path =
        (endings ? GetSaveFileNameA : GetOpenFileNameA)(&dialog) ? system_real_path(chosen) : NULL;
    return true;
}
