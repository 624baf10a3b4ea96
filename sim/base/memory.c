#include "base/memory.h"

void *memory_allocate(size_t count, size_t size)
{
    void *block = calloc(count ? count : 1, size);
    if (!block)
        memory_exhausted();
    return block;
}

void *memory_grow(void *items, size_t *capacity, size_t needed, size_t size)
{
    const size_t roomy = *capacity + *capacity / 2 + 4;
    const size_t wanted = needed > roomy ? needed : roomy;
    void *grown = wanted <= SIZE_MAX / size ? realloc(items, wanted * size) : NULL;
    if (!grown)
        return items;
    *capacity = wanted;
    return grown;
}
