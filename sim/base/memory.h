/* Allocation and growable arrays.
 *
 * Memory whose size the input decides lives in an ARRAY, which reports failure so that a huge file
 * ends in a message. The rest is small, and failure to get it goes to memory_exhausted. */
#pragma once

#include "base/common.h"

/* Ends the process with a message. The program defines it, since the model does not print. */
_Noreturn void memory_exhausted(void);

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

/* For a small array, or where there is no way to report failure. */
#define ARRAY_APPEND(array, ...) (ARRAY_PUSH(array, __VA_ARGS__) ? (void)0 : memory_exhausted())

/* Returns the larger block and raises `capacity`, or returns `items` unchanged. */
void *memory_grow(void *items, size_t *capacity, size_t needed, size_t size);
