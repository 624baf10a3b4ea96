/* The system calls for having another program, a module or a thread do some work. */
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <math.h>
#include <pthread.h>
#include <signal.h>
#include <spawn.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "base/path.h"
#include "base/text.h"
#include "platform/system.h"

extern char **environ;

char *system_find_program(const char *name)
{
    const char *folders = getenv("PATH");
    for (Slice rest = slice_of(folders ? folders : ""); !slice_is_empty(rest);) {
        const Slice folder = slice_cut(&rest, ':');
        char *path = text_format("%.*s/%s", (int)slice_length(folder), folder.at, name);
        if (access(path, X_OK) == 0 && system_path_kind(path) == PATH_FILE)
            return path;
        free(path);
    }
    return NULL;
}

#define CLI_IN_IDE "/app/lib/backend/resources/arduino-cli"
#define COMPILER_IN_DATA "/packages/arduino/tools/avr-gcc/*/bin/avr-gcc"

char *system_find_arduino_tool(ArduinoTool tool)
{
    static const char *const patterns[][6] = {
        [ARDUINO_CLI] = {"~/arduino-ide*/resources" CLI_IN_IDE,
                         "~/*/arduino-ide*/resources" CLI_IN_IDE,
                         "/opt/arduino-ide*/resources" CLI_IN_IDE,
                         "/Applications/Arduino IDE.app/Contents/Resources" CLI_IN_IDE},
        [ARDUINO_BUILDER] = {"~/arduino-1.*/arduino-builder", "~/*/arduino-1.*/arduino-builder",
                             "/opt/arduino*/arduino-builder",
                             "/Applications/Arduino.app/Contents/Java/arduino-builder"},
        [ARDUINO_COMPILER] = {"~/.arduino15" COMPILER_IN_DATA,
                              "~/Library/Arduino15" COMPILER_IN_DATA,
                              "~/arduino-1.*/hardware/tools/avr/bin/avr-gcc"},
    };
    char *path = NULL;
    for (const char *const *pattern = patterns[tool]; *pattern && !path; pattern++) {
        glob_t found = {0};
        if (glob(*pattern, GLOB_TILDE, NULL, &found) == 0)
            path = text_copy(found.gl_pathv[found.gl_pathc - 1]); /* the latest version */
        globfree(&found);
    }
    return path;
}

/* A guard leads the process group that a program runs in. It waits on a pipe, which closes however
 * this process ends, and then it kills the group. */
typedef struct {
    pid_t group;
    int pipe;
} Guard;

static bool guard_start(Guard *guard)
{
    int ends[2];
    if (pipe(ends) != 0)
        return false;
    fcntl(ends[1], F_SETFD, FD_CLOEXEC);
    *guard = (Guard){fork(), ends[1]};
    if (guard->group == 0) {
        char unused;
        close(ends[1]);
        setpgid(0, 0);
        while (read(ends[0], &unused, 1) < 0 && errno == EINTR)
            continue;
        kill(-getpid(), SIGKILL);
        _exit(0);
    }
    close(ends[0]);
    if (guard->group < 0) {
        close(ends[1]);
        return false;
    }
    setpgid(guard->group, guard->group); /* here too, since either process may run first */
    return true;
}

/* Kills the group, and waits for those of it that are our own children. */
static void guard_stop(const Guard *guard)
{
    kill(-guard->group, SIGKILL);
    close(guard->pipe);
    while (waitpid(-guard->group, NULL, 0) > 0 || errno == EINTR)
        continue;
}

/* Returns 0, or an errno. */
static int start(char *const *words, const char *log, pid_t group, pid_t *child)
{
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, log, O_WRONLY | O_CREAT | O_TRUNC,
                                     0600);
    posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
    posix_spawnattr_setpgroup(&attributes, group);
    const int failure = posix_spawnp(child, words[0], &actions, &attributes, words, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    return failure;
}

bool system_run(char *const *words, const char *log, const Progress *progress, const char *activity,
                int *status, Error *error)
{
    Guard guard;
    if (!guard_start(&guard))
        return FAIL(error, "cannot start %s (%s); close other programs", words[0], strerror(errno));
    pid_t child;
    const int failure = start(words, log, guard.group, &child);
    bool fine = failure == 0 || FAIL(error, "cannot start %s (%s); check how it is installed",
                                     words[0], strerror(failure));
    while (fine && waitpid(child, status, WNOHANG) == 0) {
        nanosleep(&(struct timespec){.tv_nsec = 5000000}, NULL);
        fine = progress_report(progress, activity, NAN, error);
    }
    guard_stop(&guard);
    return fine;
}

/* It lies beside the program where that was built, and under lib where it is installed. */
const void *system_load_module(const char *name, const char *symbol, Error *error)
{
    char *program = system_program_path();
    char *path = path_beside(program ? program : "", name);
    if (system_path_kind(path) != PATH_FILE) {
        free(path);
        path = path_beside(program ? program : "", label_format("../lib/sharkfin/%s", name).text);
    }
    void *module = dlopen(path, RTLD_NOW);
    const void *address = module ? dlsym(module, symbol) : NULL;
    if (!address)
        error_set(error, "cannot load a part of the program (%s); build or install it again",
                  dlerror());
    free(path);
    free(program);
    return address;
}

struct Task {
    void (*work)(void *context);
    void *context;
    pthread_t thread;
    bool threaded;
    _Atomic bool done;
};

static void *carry_out(void *context)
{
    Task *task = context;
    task->work(task->context);
    task->done = true;
    return NULL;
}

Task *system_start_task(void (*work)(void *context), void *context)
{
    Task *task = NEW(Task);
    pthread_attr_t attributes;
    task->work = work;
    task->context = context;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, 8 << 20); /* some systems give a thread very little */
    task->threaded = pthread_create(&task->thread, &attributes, carry_out, task) == 0;
    pthread_attr_destroy(&attributes);
    if (!task->threaded)
        carry_out(task);
    return task;
}

bool system_task_is_done(const Task *task)
{
    return task->done;
}

void system_finish_task(Task *task)
{
    if (task->threaded)
        pthread_join(task->thread, NULL);
    free(task);
}
