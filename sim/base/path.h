/* File names as text; nothing here touches the disk. */
#pragma once

#include <stdbool.h>

/* What follows the last of the system's PATH_SEPARATORS. */
const char *path_name(const char *path);

/* A new string: that name, made fit to show. */
char *path_title(const char *path);

/* The name's ending with its dot, or "". */
const char *path_extension(const char *path);

/* A new string: `name` taken relative to the folder that holds `file`, unless it is absolute. */
char *path_beside(const char *file, const char *name);

bool path_is_absolute(const char *path);

/* Where a backslash separates too, makes each a slash. */
void path_use_slashes(char *text);
