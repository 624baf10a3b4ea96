#include "base/path.h"

#include "base/text.h"

static bool is_separator(char c)
{
    return c != '\0' && strchr(PATH_SEPARATORS, c);
}

const char *path_name(const char *path)
{
    const char *name = path + strlen(path);
    while (name > path && !is_separator(name[-1]))
        name--;
    return name;
}

/* A drive's letter counts where a colon is a separator. */
bool path_is_absolute(const char *path)
{
    return is_separator(path[0]) || (is_letter(path[0]) && path[1] == ':' && is_separator(':'));
}

void path_use_slashes(char *text)
{
    while (is_separator('\\') && (text = strchr(text, '\\')))
        *text = '/';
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
    const int folder_length = path_is_absolute(name) ? 0 : (int)(path_name(file) - file);
    return text_format("%.*s%s", folder_length, file, name);
}
