/* Intel HEX. Each line is a colon and bytes: length, address (two), type, data, checksum. */
#include "avr/image.h"
#include "platform/input.h"

enum { HEAD = 4, RECORD_LIMIT = HEAD + 255 + 1 };

typedef enum {
    RECORD_DATA,
    RECORD_END,
    RECORD_SEGMENT,
    RECORD_SEGMENT_START,
    RECORD_PAGE,
    RECORD_START,
} RecordType;

static int digit_value(char c)
{
    const int letter = (c | 0x20) - 'a';
    if (is_digit(c))
        return c - '0';
    return letter >= 0 && letter < 6 ? 10 + letter : -1;
}

static bool decode(Slice line, uint8_t *record, Error *error)
{
    size_t count = 0;
    unsigned sum = 0;
    if (!slice_skip(&line, ":"))
        return FAIL(error, "it does not begin with a colon");
    for (; slice_length(line) >= 2 && count < RECORD_LIMIT; line.at += 2) {
        const int high = digit_value(line.at[0]);
        const int low = digit_value(line.at[1]);
        if (high < 0 || low < 0)
            return FAIL(error, "it holds more than hexadecimal digits");
        sum += record[count++] = (uint8_t)(16 * high + low);
    }
    if (!slice_is_empty(line) || count != HEAD + record[0] + 1U)
        return FAIL(error, "it is not as long as it says");
    if (record[3] > RECORD_START)
        return FAIL(error, "its type, %d, is not known", record[3]);
    return sum % 256 == 0 || FAIL(error, "its checksum is wrong");
}

bool image_parse_hex(Slice text, Image *image, Error *error)
{
    uint64_t base = 0;
    for (size_t number = 1; !slice_is_empty(text); number++) {
        const Slice line = slice_trim(input_without_ending(slice_cut(&text, '\n')));
        uint8_t record[RECORD_LIMIT] = {0};
        if (slice_is_empty(line))
            continue;
        if (!decode(line, record, error)) {
            error_append(error, ", so the file is damaged; export it again");
            return FAIL_AT(error, "line %zu", number);
        }
        const uint8_t *data = record + HEAD;
        const RecordType type = (RecordType)record[3];
        if (type == RECORD_END)
            return true;
        if (type == RECORD_SEGMENT || type == RECORD_PAGE)
            base = (uint64_t)(data[0] << 8 | data[1]) << (type == RECORD_PAGE ? 16 : 4);
        if (type == RECORD_DATA &&
            !image_place(image, base + (uint64_t)(record[1] << 8 | record[2]), data, record[0],
                         error))
            return FAIL_AT(error, "line %zu", number);
    }
    return FAIL(error, "it has no end record, so it was cut short; export it again");
}

void image_write_hex(const Image *image, FILE *file)
{
    enum { LINE = 16 };
    for (size_t address = 0; address < image->flash_used; address += LINE) {
        const size_t count = fewer(LINE, image->flash_used - address);
        size_t sum = count + (address >> 8) + address;
        fprintf(file, ":%02zX%04zX%02X", count, address, RECORD_DATA);
        for (size_t i = 0; i < count; i++) {
            fprintf(file, "%02X", image->flash[address + i]);
            sum += image->flash[address + i];
        }
        fprintf(file, "%02zX\n", -sum & 0xff);
    }
    fputs(":00000001FF\n", file);
}
