/* The one place that reads a user's file: a stream of lines, however they were saved.
 *
 * A byte-order mark is dropped, UTF-16 and UTF-32 become UTF-8, and lines may end in LF, CRLF or
 * CR. Bytes of an 8-bit code page pass through, for slice_decode to mend in the text that is kept.
 * Memory does not grow with the file. */
#pragma once

#include <stdio.h>

#include "base/progress.h"
#include "base/text.h"

enum {
    INPUT_LINE_LIMIT = 1 << 20,
    INPUT_SLACK = 16, /* bytes from the end of `unread` on that a parser may look at */
};

/* Text that is made on demand. `read` fills all of `room` unless the text ends, and sets `size`. */
typedef struct {
    bool (*read)(void *context, char *into, size_t room, size_t *size, Error *error);
    void *context;
} InputStream;

typedef struct {
    const char *name; /* for messages */
    size_t line;      /* the number of the line last handed out, from 1 */
    Slice unread;     /* decoded, not yet handed out, and followed by a NUL */
    bool ended;       /* nothing lies beyond `unread` */
    bool failed;
    Error failure;
    const Progress *progress;

    FILE *file; /* or else: */
    InputStream stream;
    Slice head;              /* the start of the file, exactly as it is */
    uint64_t size, position; /* in the file's own bytes; the size is 0 if unknown */
    char *buffer;
    char *undecoded; /* NULL unless there is an `encoding` */
    size_t undecoded_length;
    const char *encoding;
    bool after_return; /* the last byte decoded was a CR */
    bool binary;       /* the start of the file is not text, so nothing is translated */
} Input;

/* "-" is standard input. On success `unread` holds the start of the file, to tell its kind by.
 * If that is damaged Unicode, it is empty, and input_check says so. */
bool input_open(Input *input, const char *path, const Progress *progress, Error *error);
bool input_open_memory(Input *input, const char *name, Slice bytes, Error *error);
bool input_open_stream(Input *input, const char *name, InputStream stream, const Progress *progress,
                       Error *error);

void input_close(Input *input);

/* The next line, without its ending, valid until the next call. Returns false at the end of the
 * file, and on a failure that input_check then reports. */
bool input_line(Input *input, Slice *line);

/* Besides a CR, drops the padding or the DOS end-of-file mark that may close a file. */
static inline Slice input_without_ending(Slice line)
{
    while (line.at < line.end &&
           (line.end[-1] == '\r' || line.end[-1] == '\0' || line.end[-1] == '\x1a'))
        line.end--;
    return line;
}

bool input_check(const Input *input, Error *error);

/* All that is left, as a new NUL-terminated block of `length` bytes; at most `limit` of them. */
bool input_read_all(Input *input, size_t limit, char **bytes, size_t *length, Error *error);

/* The same for a binary file of which nothing has been handed out: its bytes, with no decoding. */
bool input_read_bytes(Input *input, size_t limit, char **bytes, size_t *length, Error *error);

/* The same, for a whole file by its name. */
bool input_read_file(const char *path, size_t limit, char **bytes, size_t *length, Error *error);
