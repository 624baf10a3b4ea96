#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>

#include "base/text.h"

/* Messages quote the user's files, so they are made safe for a terminal here, once. */
VPRINTF_LIKE(2)
static void append(Error *error, const char *format, va_list arguments)
{
    const size_t used = strlen(error->message);
    vsnprintf(error->message + used, sizeof error->message - used, format, arguments);
    text_make_printable(error->message + used);
}

void error_set(Error *error, const char *format, ...)
{
    error->message[0] = '\0';
    va_list arguments;
    va_start(arguments, format);
    append(error, format, arguments);
    va_end(arguments);
}

void error_append(Error *error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    append(error, format, arguments);
    va_end(arguments);
}

void error_locate(Error *error, const char *format, ...)
{
    Error located = {""};
    va_list arguments;
    va_start(arguments, format);
    append(&located, format, arguments);
    va_end(arguments);
    error_append(&located, ": %s", error->message);
    *error = located;
}

void warnings_add(Warnings *warnings, const char *format, ...)
{
    Error warning = {""};
    va_list arguments;
    va_start(arguments, format);
    append(&warning, format, arguments);
    va_end(arguments);

    for (size_t i = 0; i < warnings->count; i++)
        if (strcmp(warnings->items[i], warning.message) == 0)
            return;
    names_add(warnings, text_copy(warning.message));
}

void warnings_add_all(Warnings *warnings, const char *place, const Warnings *others)
{
    for (size_t i = 0; i < others->count; i++)
        warnings_add(warnings, "%s%s%s", place ? place : "", place ? ": " : "", others->items[i]);
}

static bool differ_only_in_numbers(const char *a, const char *b)
{
    for (;; a++, b++) {
        a += strspn(a, "0123456789.");
        b += strspn(b, "0123456789.");
        if (*a != *b || !*a)
            return *a == *b;
    }
}

bool warnings_have_similar(const Warnings *warnings, const char *warning)
{
    for (size_t i = 0; i < warnings->count; i++)
        if (differ_only_in_numbers(warnings->items[i], warning))
            return true;
    return false;
}
