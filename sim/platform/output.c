#include "platform/output.h"

#include <errno.h>
#include <string.h>

#include "platform/system.h"

static bool fail_to_write(const char *name, Error *error)
{
    const char *fix = "choose another place";
    if (errno == ENOENT)
        fix = "create its folder first";
    if (errno == ENOSPC || errno == EFBIG)
        fix = "make room or choose another place";
    return FAIL(error, "%s: cannot write it (%s); %s", name, strerror(errno), fix);
}

static void release(Output *output)
{
    free(output->target);
    free(output->temporary);
    *output = (Output){0};
}

bool output_open(Output *output, const char *path, Error *error)
{
    const PathKind kind = system_path_kind(path);
    if (kind == PATH_FOLDER)
        return FAIL(error, "%s: this is a folder; give the name of a file", path);

    *output = (Output){.name = path, .target = system_real_path(path)};
    output->file = kind == PATH_DEVICE ? fopen(path, "wb")
                                       : system_create_beside(output->target, &output->temporary);
    if (output->file)
        return true;
    fail_to_write(path, error);
    release(output);
    return false;
}

bool output_close(Output *output, bool complete, Error *error)
{
    bool written = complete && system_sync(output->file) && !ferror(output->file);
    written = fclose(output->file) == 0 && written;
    written = written && (!output->temporary || system_replace(output->temporary, output->target));
    if (complete && !written)
        fail_to_write(output->name, error);
    if (!written && output->temporary)
        remove(output->temporary);
    release(output);
    return written;
}
