#include "cli/out_of_memory.h"

#include <stdio.h>
#include <stdlib.h>

#include "cli/command.h"
#include "cli/terminal.h"

static const char *half_written;

void out_of_memory_removes(const char *path)
{
    half_written = path;
}

void memory_exhausted(void)
{
    if (half_written)
        remove(half_written);
    terminal_note("sharkfin: out of memory; close other programs, or ask for less at once");
    _Exit(STATUS_BAD_INPUT);
}
