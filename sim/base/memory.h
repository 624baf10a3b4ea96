/* Allocation and growable arrays.
 *
 * Memory whose size the input decides lives in an ARRAY, which reports failure so that a huge file
 * ends in a message. The rest is small, and a process that cannot have it aborts. */
#pragma once

#include "base/common.h"

/* Zeroed, and never NULL. */
void *memory_allocate(size_t count, size_t size);

#define NEW(Type) ((Type *)memory_allocate(1, sizeof(Type)))

/* All zeros is an empty array; free(array.items) releases it. */
#define ARRAY(Type)      \
    struct {             \
        Type *items;     \
        size_t count;    \
        size_t capacity; \
    }

typedef ARRAY(double) Numbers;

/* These two yield false, leaving the array as it was, when memory runs out. */
#define ARRAY_RESERVE(array, needed)                                                            \
    ((needed) <= (array)->capacity ||                                                           \
     ((array)->items =                                                                          \
          memory_grow((array)->items, &(array)->capacity, (needed), sizeof((array)->items[0])), \
      (needed) <= (array)->capacity))

#define ARRAY_PUSH(array, ...)                   \
    (ARRAY_RESERVE(array, (array)->count + 1) && \
     ((array)->items[(array)->count++] = (__VA_ARGS__), true))

/* Returns the larger block and raises `capacity`, or returns `items` unchanged. */
void *memory_grow(void *items, size_t *capacity, size_t needed, size_t size);
