#include "platform/input.h"

#include <errno.h>
#include <math.h>

#include "platform/system.h"

enum {
    CHUNK = 1 << 18,
    /* Room for a longest line and a chunk, which decoding makes half as long again at most. */
    CAPACITY = INPUT_LINE_LIMIT + 2 * CHUNK,
};

static bool stop(Input *input)
{
    input->failed = true;
    input->ended = true;
    input->unread.at = input->unread.end;
    return false;
}

static size_t read_chunk(Input *input, char *into, size_t room)
{
    size_t got = 0;
    if (input->file)
        got = fread(into, 1, room, input->file);
    else if (!input->stream.read(input->stream.context, into, room, &got, &input->failure))
        return stop(input);
    const int cause = errno;
    input->position += got;
    input->ended = got < room;
    const double done = input->size ? (double)input->position / (double)input->size : NAN;
    if (!progress_report(input->progress, "reading", done, &input->failure))
        return stop(input);
    if (input->file && ferror(input->file)) {
        error_set(&input->failure, "%s: cannot read it (%s)", input->name, strerror(cause));
        return stop(input);
    }
    return got;
}

/* Converts what is waiting in `undecoded`, keeping back a character that is cut in two. */
static size_t decode(Input *input, char *into)
{
    Slice from = {input->undecoded, input->undecoded + input->undecoded_length};
    char *to = into;
    if (!system_decode(input->encoding, &from, &to) || (input->ended && !slice_is_empty(from))) {
        error_set(&input->failure, "%s: its Unicode text is damaged; save it again as UTF-8",
                  input->name);
        return stop(input);
    }
    memmove(input->undecoded, from.at, input->undecoded_length = slice_length(from));
    return (size_t)(to - into);
}

/* Makes every line end in LF or CRLF. A lone CR at the end of a chunk may be half of a CRLF, in
 * which case the LF that follows is dropped. Returns the new length. */
static size_t mend_line_endings(Input *input, char *text, size_t length)
{
    if (input->after_return && length > 0 && text[0] == '\n')
        memmove(text, text + 1, --length);
    char *end = text + length;
    input->after_return = length > 0 && end[-1] == '\r';
    for (char *at = text; (at = memchr(at, '\r', (size_t)(end - at))); at++)
        if (at + 1 == end || at[1] != '\n')
            *at = '\n';
    return length;
}

static void accept_text(Input *input, size_t kept, size_t added)
{
    if (!input->binary)
        added = mend_line_endings(input, input->buffer + kept, added);
    input->buffer[kept + added] = '\0';
    input->unread = (Slice){input->buffer, input->buffer + kept + added};
}

/* Reads more onto the end of `unread`, which may move. Returns false if there is no more. */
static bool input_extend(Input *input)
{
    if (input->ended)
        return false;
    const size_t kept = slice_length(input->unread);
    if (kept > INPUT_LINE_LIMIT) {
        error_set(&input->failure,
                  "%s:%zu: this line is over the limit of 1 MiB; export the data as text with "
                  "one sample a line",
                  input->name, input->line + 1);
        return stop(input);
    }
    memmove(input->buffer, input->unread.at, kept);

    size_t added;
    if (input->undecoded) {
        input->undecoded_length += read_chunk(input, input->undecoded + input->undecoded_length,
                                              CHUNK - input->undecoded_length);
        added = decode(input, input->buffer + kept);
    } else {
        added = read_chunk(input, input->buffer + kept, CHUNK);
    }
    if (!input->failed)
        accept_text(input, kept, added);
    return !input->failed;
}

/* Names the encoding of text with wide characters, and gives the length of its mark. */
static const char *wide_encoding(const char *head, size_t length, size_t *mark_length)
{
    static const struct {
        const char *name, *mark;
        size_t length;
    } marks[] = {
        {"UTF-32LE", "\xff\xfe\0\0", 4}, {"UTF-32BE", "\0\0\xfe\xff", 4},
        {"UTF-16LE", "\xff\xfe", 2},     {"UTF-16BE", "\xfe\xff", 2},
        {NULL, "\xef\xbb\xbf", 3},
    };
    for (size_t i = 0; i < COUNT_OF(marks); i++) {
        *mark_length = marks[i].length;
        if (length >= marks[i].length && memcmp(head, marks[i].mark, marks[i].length) == 0)
            return marks[i].name;
    }
    *mark_length = 0;

    /* With no mark, UTF-16 shows as a zero in nearly every other byte and none between. */
    const size_t pairs = fewer(length / 2, 256);
    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < 2 * pairs; i++)
        zeros[i % 2] += head[i] == '\0';
    if (zeros[0] == 0 && zeros[1] > pairs * 3 / 4)
        return "UTF-16LE";
    return zeros[1] == 0 && zeros[0] > pairs * 3 / 4 ? "UTF-16BE" : NULL;
}

/* A serial log may have a few bytes of noise from a reset, and some instruments pad a text file
 * with zeros. Binary numbers have far more bytes that are not ASCII text: random ones, 60 %. */
static bool is_binary(const char *bytes, size_t length)
{
    const double most_noise = 0.1;
    size_t strange = 0;
    while (length > 0 && bytes[length - 1] == '\0')
        length--;
    if (!memchr(bytes, '\0', length))
        return false;
    for (size_t i = 0; i < length; i++)
        strange += (unsigned char)(bytes[i] - ' ') > '~' - ' ' && !is_space(bytes[i]);
    return (double)strange > most_noise * (double)length;
}

static bool begin(Input *input, Error *error)
{
    input->buffer = memory_allocate(CAPACITY + INPUT_SLACK, 1);
    input->size = input->file ? system_file_size(input->file) : 0;
    size_t length = read_chunk(input, input->buffer, CHUNK);
    if (!input_check(input, error)) {
        input_close(input);
        return false;
    }
    char *head = memcpy(memory_allocate(length + 1, 1), input->buffer, length);
    input->head = (Slice){head, head + length};
    size_t mark_length;
    const char *encoding = wide_encoding(input->buffer, length, &mark_length);
    length -= mark_length;
    memmove(input->buffer, input->buffer + mark_length, length);

    if (encoding) {
        input->encoding = encoding;
        input->undecoded = memcpy(memory_allocate(CHUNK, 1), input->buffer, length);
        input->undecoded_length = length;
        length = decode(input, input->buffer);
    }
    input->binary = is_binary(input->buffer, length);
    accept_text(input, 0, length);
    return true;
}

bool input_open(Input *input, const char *path, const Progress *progress, Error *error)
{
    const bool standard = strcmp(path, "-") == 0;
    if (!standard && system_path_kind(path) == PATH_FOLDER)
        return FAIL(error, "%s: this is a folder; name a file inside it", path);
    *input = (Input){
        .name = standard ? "standard input" : path,
        .file = standard ? stdin : fopen(path, "rb"),
        .progress = progress,
    };
    if (!input->file)
        return FAIL(error, "%s: cannot open it (%s); check its %s", path, strerror(errno),
                    errno == EACCES ? "permissions" : "name and folder");
    return begin(input, error);
}

bool input_open_memory(Input *input, const char *name, Slice bytes, Error *error)
{
    *input = (Input){.name = name, .file = system_open_memory(bytes.at, slice_length(bytes))};
    return input->file ? begin(input, error) : FAIL_MEMORY(error);
}

bool input_open_stream(Input *input, const char *name, InputStream stream, const Progress *progress,
                       Error *error)
{
    *input = (Input){.name = name, .stream = stream, .progress = progress};
    return begin(input, error);
}

void input_close(Input *input)
{
    if (input->file && input->file != stdin)
        fclose(input->file);
    free((char *)input->head.at);
    free(input->undecoded);
    free(input->buffer);
    *input = (Input){0};
}

bool input_line(Input *input, Slice *line)
{
    const char *newline;
    do
        newline = memchr(input->unread.at, '\n', slice_length(input->unread));
    while (!newline && input_extend(input));
    if (slice_is_empty(input->unread))
        return false;

    *line = input_without_ending((Slice){input->unread.at, newline ? newline : input->unread.end});
    input->unread.at = newline ? newline + 1 : input->unread.end;
    input->line++;
    return true;
}

bool input_check(const Input *input, Error *error)
{
    if (input->failed)
        *error = input->failure;
    return !input->failed;
}

bool input_read_all(Input *input, size_t limit, char **bytes, size_t *length, Error *error)
{
    ARRAY(char) all = {0};
    bool fine = true;
    do {
        const size_t more = slice_length(input->unread);
        if (all.count + more > limit || input->size > limit) {
            fine = FAIL(error, "%s: it is over the limit of %zu MiB for a file of its kind",
                        input->name, limit >> 20);
        } else if (!ARRAY_RESERVE(&all, all.count + more + 1) || !all.items) {
            fine = FAIL_MEMORY(error);
        } else {
            memcpy(all.items + all.count, input->unread.at, more + 1);
            all.count += more;
            input->unread.at = input->unread.end;
        }
    } while (fine && input_extend(input));

    if (!fine || !input_check(input, error)) {
        free(all.items);
        return false;
    }
    *bytes = all.items;
    *length = all.count;
    return true;
}

bool input_read_bytes(Input *input, size_t limit, char **bytes, size_t *length, Error *error)
{
    free(input->undecoded);
    input->undecoded = NULL;
    input->binary = true;
    input->failed = false;
    input->ended = slice_length(input->head) < CHUNK;
    input->unread = input->head;
    return input_read_all(input, limit, bytes, length, error);
}

bool input_read_file(const char *path, size_t limit, char **bytes, size_t *length, Error *error)
{
    Input input;
    if (!input_open(&input, path, NULL, error))
        return false;
    const bool read = input_read_all(&input, limit, bytes, length, error);
    input_close(&input);
    return read;
}
