/* Every system call beyond standard C is behind this header. */
#pragma once

#include <stdio.h>

#include "base/progress.h"

typedef enum { PATH_MISSING, PATH_FILE, PATH_FOLDER, PATH_DEVICE } PathKind;

/* A path that names whatever standard input comes from. */
#define SYSTEM_STANDARD_INPUT "/dev/stdin"

PathKind system_path_kind(const char *path);

/* True if both exist and are one file, by whatever names or links. */
bool system_same_file(const char *a, const char *b);

/* It changes when the file is written or replaced. 0 if it is not there. */
uint64_t system_file_stamp(const char *path);

/* The same for a folder and all below it. Unless `counts` is NULL, it picks the names to include;
 * `depth` is 0 for those in the folder itself. */
uint64_t system_folder_stamp(const char *path, bool (*counts)(const char *name, int depth));

/* In bytes, or 0 for a pipe. */
uint64_t system_file_size(FILE *file);

/* A new string: the absolute path with links followed, as far as it exists. */
char *system_real_path(const char *path);

/* A new string: the running program's path, or NULL if the system will not say. */
char *system_program_path(void);

/* Calls `visit` with each name in a folder, in alphabetical order, leaving out hidden ones. */
void system_list_folder(const char *path, void (*visit)(void *context, const char *name),
                        void *context);

/* Creates a file fit to take the place of `target`: same folder, same permissions. Sets `path` to
 * a new string. On failure returns NULL with errno set. */
FILE *system_create_beside(const char *target, char **path);

/* Returns once the file's contents are on the disk. */
bool system_sync(FILE *file);

FILE *system_open_memory(const void *bytes, size_t size);

/* A hint that a block will be filled from its start, so that it may as well come in large pages. */
void system_expect_filling(void *block, size_t size);

bool system_is_terminal(FILE *file);

/* False if it is plain that no window could be seen. */
bool system_may_have_display(void);

/* Seconds on a clock that never jumps. */
double system_clock(void);

/* Calls `handler` on the first Ctrl-C or request to end; a second one ends the process. */
void system_catch_interrupt(void (*handler)(int));

/* True if it is there afterwards. Its parent must be. */
bool system_make_folder(const char *path);

/* Gives a folder a second name, where the system can. */
bool system_link_folder(const char *folder, const char *link);

/* A file, or a folder with all that is in it. Links are not followed. */
void system_remove_tree(const char *path);

/* A new string: this path below the user's home folder, or NULL if there is no home. */
char *system_home_path(const char *path);

/* New strings, or NULL: this program's folder in the user's cache, and a fresh folder. */
char *system_cache_folder(void);
char *system_temporary_folder(void);

/* Waits up to `seconds` until no other process holds the folder. Negative on failure. */
int system_lock_folder(const char *path, double seconds);
void system_unlock(int lock);

/* A new string: where the program is on the path; or NULL. */
char *system_find_program(const char *name);

typedef enum { ARDUINO_CLI, ARDUINO_BUILDER, ARDUINO_COMPILER } ArduinoTool;

/* A new string: the copy that an installed Arduino IDE has, in any of its usual places; or NULL. */
char *system_find_arduino_tool(ArduinoTool tool);

/* Runs a program from the path, with no shell, and writes all that it prints to the file `log`.
 * `words` ends in NULL. Returns true if it ran to its end, with `status` 0 if it succeeded. Nothing
 * that it starts outlives the call, or this process. */
bool system_run(char *const *words, const char *log, const Progress *progress, const char *activity,
                int *status, Error *error);

/* The address of `symbol` in a module of the program's own; NULL on failure. */
const void *system_load_module(const char *name, const char *symbol, Error *error);

/* Work on another thread; or, if there can be none, done before this returns. */
typedef struct Task Task;
Task *system_start_task(void (*work)(void *context), void *context);
bool system_task_is_done(const Task *task);

/* Waits for it, and frees it. */
void system_finish_task(Task *task);
