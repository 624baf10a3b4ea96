#include "platform/system.h"

#include <errno.h>
#include <iconv.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>
#ifdef __APPLE__
#include <mach-o/dyld.h>
#endif

#include "base/path.h"
#include "base/text.h"

void system_begin(void)
{
}

void system_tell_if_unseen(UNUSED const char *message)
{
}

bool system_choose_file(UNUSED const char *title, UNUSED const char *name,
                        UNUSED const char *const *endings, UNUSED char **path)
{
    return false;
}

PathKind system_path_kind(const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0)
        return PATH_MISSING;
    if (S_ISDIR(status.st_mode))
        return PATH_FOLDER;
    return S_ISREG(status.st_mode) ? PATH_FILE : PATH_DEVICE;
}

bool system_same_file(const char *a, const char *b)
{
    struct stat first;
    struct stat second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

uint64_t system_file_stamp(const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return 0;
#ifdef __APPLE__
    const struct timespec time = status.st_ctimespec;
#else
    const struct timespec time =
        status.st_ctim; /* unlike the modification time, a copy cannot set it back */
#endif
    const uint64_t nanoseconds = (uint64_t)time.tv_sec * 1000000000 + (uint64_t)time.tv_nsec;
    return (nanoseconds * 31 + (uint64_t)status.st_size) * 31 + (uint64_t)status.st_ino;
}

uint64_t system_file_size(FILE *file)
{
    struct stat status;
    const bool regular = fstat(fileno(file), &status) == 0 && S_ISREG(status.st_mode);
    return regular ? (uint64_t)status.st_size : 0;
}

char *system_real_path(const char *path)
{
    char *real = realpath(path, NULL);
    if (real)
        return real;
    char *folder = path_beside(path, ".");
    char *real_folder = realpath(folder, NULL);
    real = real_folder ? text_format("%s/%s", real_folder, path_name(path)) : text_copy(path);
    free(real_folder);
    free(folder);
    return real;
}

char *system_program_path(void)
{
#ifdef __APPLE__
    char path[4096];
    return _NSGetExecutablePath(path, &(uint32_t){sizeof path}) == 0 ? realpath(path, NULL) : NULL;
#else
    return realpath("/proc/self/exe", NULL);
#endif
}

static mode_t permissions_for(const char *target)
{
    struct stat status;
    if (stat(target, &status) == 0)
        return status.st_mode & 0777;
    const mode_t mask = umask(0);
    umask(mask);
    return 0666 & ~mask;
}

FILE *system_create_beside(const char *target, char **path)
{
    /* A rename would get round a file's being read-only, which its owner meant as a guard. */
    if (access(target, F_OK) == 0 && access(target, W_OK) != 0)
        return NULL;
    *path = path_beside(target, ".sharkfin-XXXXXX");
    const int descriptor = mkstemp(*path);
    if (descriptor < 0)
        return NULL;
    fchmod(descriptor, permissions_for(target)); /* a FAT memory stick refuses; no matter */
    FILE *file = fdopen(descriptor, "wb");
    if (!file) {
        close(descriptor);
        remove(*path);
    }
    return file;
}

bool system_replace(const char *file, const char *target)
{
    return rename(file, target) == 0;
}

bool system_decode(const char *encoding, Slice *from, char **into)
{
    iconv_t decoder = iconv_open("UTF-8", encoding);
    if ((intptr_t)decoder == -1)
        return false;
    size_t left = slice_length(*from);
    size_t room = 2 * left;
    const bool is_sound =
        iconv(decoder, (char **)&from->at, &left, into, &room) != (size_t)-1 || errno == EINVAL;
    iconv_close(decoder);
    return is_sound;
}

bool system_reader_has_left(void)
{
    return errno == EPIPE;
}

bool system_sync(FILE *file)
{
    return fflush(file) == 0 && (fsync(fileno(file)) == 0 || errno == EINVAL);
}

FILE *system_open_memory(const void *bytes, size_t size)
{
    /* POSIX lets fmemopen refuse an empty buffer. */
    return size ? fmemopen((void *)bytes, size, "rb") : fopen("/dev/null", "rb");
}

void system_expect_filling(void *block, size_t size)
{
#ifdef MADV_HUGEPAGE
    /* Advice on only part of a mapping would split it, and realloc could then no longer move it. */
    const size_t page = (size_t)sysconf(_SC_PAGESIZE);
    const size_t lead = (uintptr_t)block % page;
    if (size >= 4 << 20)
        madvise((char *)block - lead, size + lead, MADV_HUGEPAGE);
#else
    (void)block;
    (void)size;
#endif
}

bool system_is_terminal(FILE *file)
{
    return isatty(fileno(file));
}

bool system_may_have_display(void)
{
#ifdef __linux__
    return getenv("DISPLAY") || getenv("WAYLAND_DISPLAY");
#else
    return true;
#endif
}

double system_clock(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

void system_catch_interrupt(void (*handler)(int))
{
    /* No SA_RESTART: a read that waits on a pipe should give up too. */
    const struct sigaction action = {.sa_handler = handler, .sa_flags = (int)SA_RESETHAND};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    if (signal(SIGHUP, SIG_IGN) != SIG_IGN) /* which nohup has seen to */
        sigaction(SIGHUP, &action, NULL);
    /* Past a size quota, let the write fail so that the half-made file is cleared away. */
    signal(SIGXFSZ, SIG_IGN);
}
