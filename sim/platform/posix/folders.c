/* The system calls for folders. */
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "base/text.h"
#include "platform/system.h"

void system_list_folder(const char *path, void (*visit)(void *context, const char *name),
                        void *context)
{
    struct dirent **entries = NULL;
    const int count = scandir(path, &entries, NULL, alphasort);
    for (int i = 0; i < count; i++) {
        if (entries[i]->d_name[0] != '.')
            visit(context, entries[i]->d_name);
        free(entries[i]);
    }
    free(entries);
}

bool system_make_folder(const char *path)
{
    return mkdir(path, 0700) == 0 || errno == EEXIST;
}

bool system_link_folder(const char *folder, const char *link)
{
    unlink(link);
    return symlink(folder, link) == 0;
}

static int remove_entry(const char *path, UNUSED const struct stat *status, UNUSED int kind,
                        UNUSED struct FTW *place)
{
    remove(path);
    return 0;
}

void system_remove_tree(const char *path)
{
    nftw(path, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

char *system_home_path(const char *path)
{
    const char *home = getenv("HOME");
    return home && *home == '/' ? text_format("%s/%s", home, path) : NULL;
}

char *system_cache_folder(void)
{
    const char *chosen = getenv("XDG_CACHE_HOME");
    char *caches = chosen && *chosen == '/' ? text_copy(chosen) : system_home_path(".cache");
    if (!caches)
        return NULL;
    char *folder = text_format("%s/sharkfin", caches);
    char *real =
        system_make_folder(caches) && system_make_folder(folder) ? realpath(folder, NULL) : NULL;
    free(folder);
    free(caches);
    return real;
}

char *system_temporary_folder(void)
{
    const char *chosen = getenv("TMPDIR");
    char *pattern = text_format("%s/sharkfin-XXXXXX", chosen && *chosen ? chosen : "/tmp");
    char *folder = mkdtemp(pattern) ? realpath(pattern, NULL) : NULL;
    free(pattern);
    return folder;
}

int system_lock_folder(const char *path, double seconds)
{
    char *name = text_format("%s/lock", path);
    const int lock = open(name, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    free(name);
    const double deadline = system_clock() + seconds;
    const struct timespec pause = {.tv_nsec = 20000000};
    while (lock >= 0 && flock(lock, LOCK_EX | LOCK_NB) != 0) {
        if (errno != EWOULDBLOCK || system_clock() > deadline || nanosleep(&pause, NULL) != 0) {
            close(lock);
            return -1;
        }
    }
    return lock;
}

void system_unlock(int lock)
{
    close(lock);
}

const char *system_arduino_advice(void)
{
    return "install the Arduino IDE, or run "
           "sudo apt install arduino-builder arduino-core-avr gcc-avr avr-libc";
}
