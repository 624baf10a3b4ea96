#include "base/path.h"

#include "base/text.h"

const char *path_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

char *path_title(const char *path)
{
    char *title = slice_decode(slice_of(path_name(path)));
    text_make_printable(title);
    return title;
}

const char *path_extension(const char *path)
{
    const char *dot = strrchr(path_name(path), '.');
    return dot ? dot : "";
}

char *path_beside(const char *file, const char *name)
{
    const int folder_length = name[0] == '/' ? 0 : (int)(path_name(file) - file);
    return text_format("%.*s%s", folder_length, file, name);
}
