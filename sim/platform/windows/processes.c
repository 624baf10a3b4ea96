/* The system calls for having another program or a thread do some work. */
#include <float.h>
#include <math.h>
#include <process.h>

#include "platform/windows/windows.h"

/* Only an .exe will do: a .bat would be run by the shell. The working folder is not searched. */
char *system_find_program(const char *name)
{
    char path[WINDOWS_PATH_SIZE];
    const char *folders = getenv("PATH");
    const DWORD length =
        folders && *folders ? SearchPathA(folders, name, ".exe", sizeof path, path, NULL) : 0;
    return length > 0 && length < sizeof path ? system_real_path(path) : NULL;
}

static void put(TextBuffer *line, char c, size_t times)
{
    while (times-- > 0)
        ARRAY_APPEND(line, c);
}

/* As the C runtime parses it: backslashes are doubled only before a quotation mark. */
static void put_quoted(TextBuffer *line, const char *word)
{
    put(line, '"', 1);
    for (;; word++) {
        const size_t backslashes = strspn(word, "\\");
        word += backslashes;
        put(line, '\\', *word == '"' || !*word ? 2 * backslashes + (*word == '"') : backslashes);
        if (!*word)
            break;
        put(line, *word, 1);
    }
    put(line, '"', 1);
}

/* All in the job are killed when its last handle closes, however this process ends. */
static bool start(char *const *words, const char *log, HANDLE job, PROCESS_INFORMATION *child)
{
    TextBuffer line = {0};
    for (char *const *word = words; *word; word++) {
        put_quoted(&line, *word);
        put(&line, word[1] ? ' ' : '\0', 1);
    }
    SECURITY_ATTRIBUTES inherited = {sizeof inherited, NULL, TRUE};
    HANDLE output =
        CreateFileA(log, GENERIC_WRITE, FILE_SHARE_READ, &inherited, CREATE_ALWAYS, 0, NULL);
    STARTUPINFOA startup = {sizeof startup, .dwFlags = STARTF_USESTDHANDLES, .hStdOutput = output,
                            .hStdError = output};
    JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits = {.BasicLimitInformation.LimitFlags =
                                                       JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE};
    SetInformationJobObject(job, JobObjectExtendedLimitInformation, &limits, sizeof limits);
    const bool started =
        output != INVALID_HANDLE_VALUE &&
        CreateProcessA(NULL, line.items, NULL, NULL, TRUE, CREATE_NO_WINDOW | CREATE_SUSPENDED,
                       NULL, NULL, &startup, child);
    if (started) {
        AssignProcessToJobObject(job, child->hProcess);
        ResumeThread(child->hThread);
        CloseHandle(child->hThread);
    }
    CloseHandle(output);
    free(line.items);
    return started;
}

bool system_run(char *const *words, const char *log, const Progress *progress, const char *activity,
                int *status, Error *error)
{
    HANDLE job = CreateJobObjectA(NULL, NULL);
    PROCESS_INFORMATION child;
    const bool started = start(words, log, job, &child);
    bool fine = started || FAIL(error, "cannot start %s; check how it is installed", words[0]);
    while (fine && WaitForSingleObject(child.hProcess, 5) == WAIT_TIMEOUT)
        fine = progress_report(progress, activity, NAN, error);
    DWORD code = 0;
    if (started) {
        GetExitCodeProcess(child.hProcess, &code);
        CloseHandle(child.hProcess);
    }
    *status = (int)code;
    CloseHandle(job);
    return fine;
}

/* Here the module is part of the program, which exports its symbol. */
const void *system_load_module(UNUSED const char *name, const char *symbol, Error *error)
{
    const void *address = (const void *)GetProcAddress(GetModuleHandleA(NULL), symbol);
    if (!address)
        error_set(error, "this program was built without its window; download it again");
    return address;
}

struct Task {
    void (*work)(void *context);
    void *context;
    HANDLE thread; /* or NULL */
    _Atomic bool done;
};

static unsigned WINAPI carry_out(void *context)
{
    Task *task = context;
    _fpreset(); /* a new thread begins with long double cut down to double */
    task->work(task->context);
    task->done = true;
    return 0;
}

Task *system_start_task(void (*work)(void *context), void *context)
{
    Task *task = NEW(Task);
    task->work = work;
    task->context = context;
    task->thread = (HANDLE)_beginthreadex(NULL, 0, carry_out, task, 0, NULL);
    if (!task->thread)
        carry_out(task);
    return task;
}

bool system_task_is_done(const Task *task)
{
    return task->done;
}

void system_finish_task(Task *task)
{
    if (task->thread) {
        WaitForSingleObject(task->thread, INFINITE);
        CloseHandle(task->thread);
    }
    free(task);
}
