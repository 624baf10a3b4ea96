/* How the program ends when memory runs out: this file defines memory_exhausted. */
#pragma once

/* Names a half-written file that must then be removed, or NULL for none. */
void out_of_memory_removes(const char *path);
