#include "base/names.h"

void names_add(Names *names, char *name)
{
    ARRAY_APPEND(names, name);
}

void names_free(Names *names)
{
    for (size_t i = 0; i < names->count; i++)
        free(names->items[i]);
    free(names->items);
    *names = (Names){0};
}
