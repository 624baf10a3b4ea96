/* Every system call beyond standard C is behind this header. */
#pragma once

#include <stdio.h>

#include "base/progress.h"
#include "base/text.h"

typedef enum { PATH_MISSING, PATH_FILE, PATH_FOLDER, PATH_DEVICE } PathKind;

/* Call once, first. Text in and out is then UTF-8, with no translation of line endings. */
void system_begin(void);

/* For a fault that ends the program. If it was started with no terminal to print to, shows it in a
 * box. */
void system_tell_if_unseen(const char *message);

/* A path that names whatever standard input comes from, on a system that has such a path. */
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

/* After a write to standard output has failed: whether it is a pipe that nothing reads any more. */
bool system_reader_has_left(void);

/* Puts one file in the place of another, in one step. Sets errno on failure. */
bool system_replace(const char *file, const char *target);

/* Converts UTF-16 or UTF-32, named as in "UTF-16LE", to UTF-8. It steps `from` over whole
 * characters, and `into` over what it writes, which is at most twice as much. Returns false if the
 * text is damaged. */
bool system_decode(const char *encoding, Slice *from, char **into);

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

/* How to get those tools on this system, as words for an error. */
const char *system_arduino_advice(void);

/* Runs a program from the path, with no shell, and writes all that it prints to the file `log`.
 * `words` ends in NULL. Returns true if it ran to its end, with `status` 0 if it succeeded. Nothing
 * that it starts outlives the call, or this process. */
bool system_run(char *const *words, const char *log, const Progress *progress, const char *activity,
                int *status, Error *error);

/* The address of `symbol` in a module of the program's own; NULL on failure. */
const void *system_load_module(const char *name, const char *symbol, Error *error);

/* The system's own dialog, to save a file if there are `endings`, and otherwise to open one. It
 * sets `path` to a new string, or to NULL if it is cancelled. Returns false on a system that has
 * none. */
bool system_choose_file(const char *title, const char *name, const char *const *endings,
                        char **path);

/* Work on another thread; or, if there can be none, done before this returns. */
typedef struct Task Task;
Task *system_start_task(void (*work)(void *context), void *context);
bool system_task_is_done(const Task *task);

/* Waits for it, and frees it. */
void system_finish_task(Task *task);
