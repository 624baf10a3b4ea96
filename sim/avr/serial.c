#include "avr/serial.h"

#include "base/numbers.h"

void serial_add(Serial *serial, double time, char byte)
{
    if (serial->bytes.count == 2 * (size_t)SERIAL_KEPT) {
        memcpy(serial->bytes.items, serial->bytes.items + SERIAL_KEPT, SERIAL_KEPT);
        memcpy(serial->times.items, serial->times.items + SERIAL_KEPT,
               SERIAL_KEPT * sizeof(double));
        serial->bytes.count = serial->times.count = SERIAL_KEPT;
        serial->forgot = true;
    }
    ARRAY_APPEND(&serial->bytes, byte);
    ARRAY_APPEND(&serial->times, time);
}

void serial_free(Serial *serial)
{
    free(serial->bytes.items);
    free(serial->times.items);
    *serial = (Serial){0};
}

Slice serial_until(const Serial *serial, double time)
{
    const size_t count = numbers_count_until(serial->times.items, serial->times.count, time);
    return count > 0 ? (Slice){serial->bytes.items, serial->bytes.items + count} : slice_of("");
}

/* Writes at most the line's length and a NUL, and returns where that is. */
static char *write_printable(char *to, Slice line)
{
    char *end = to;
    for (; line.at < line.end; line.at++)
        if (*line.at != '\r')
            *end++ = (char)(*line.at ? *line.at : ' ');
    *end = '\0';
    text_make_printable(to);
    return to + strlen(to);
}

char *serial_text(const Serial *serial, double time)
{
    Slice rest = serial_until(serial, time);
    const char *last = rest.end;
    char *text = memory_allocate(slice_length(rest) + 1, 1);
    for (char *end = text; !slice_is_empty(rest);) {
        const Slice line = slice_cut(&rest, '\n');
        end = write_printable(end, line);
        if (line.end < last)
            *end++ = '\n';
    }
    return text;
}

Label serial_last_line(const Serial *serial, double time)
{
    Slice line = serial_until(serial, time);
    while (line.end > line.at && line.end[-1] != '\n')
        line.end--;
    line = slice_trim(line);
    const char *start = line.end;
    while (start > line.at && start[-1] != '\n')
        start--;
    Label label;
    write_printable(label.text, (Slice){start, start + fewer((size_t)(line.end - start),
                                                             sizeof label.text - 1)});
    return label;
}
