#include "json/syntax.h"

#include "base/number.h"

typedef struct {
    char *at;
    const char *line_start;
    int line;
} Place;

typedef struct {
    Place place;
    JsonLines *lines;
    Error *error;
} Scanner;

static bool fail_at(const Scanner *scanner, Place place, const char *message)
{
    size_t column = 1;
    for (const char *at = place.line_start; at < place.at; at++)
        column += ((unsigned char)*at & 0xc0) != 0x80;
    return FAIL(scanner->error, "%d:%zu: %s", place.line, column, message);
}

static bool fail_here(const Scanner *scanner, const char *message)
{
    if (!*scanner->place.at)
        message = "the text ends too soon; close each { with } and each [ with ]";
    return fail_at(scanner, scanner->place, message);
}

/* Steps over `count` bytes, which become spaces unless they end a line. */
static void blank(Place *place, size_t count)
{
    for (; count > 0; count--, place->at++) {
        if (*place->at == '\n') {
            place->line++;
            place->line_start = place->at + 1;
        } else {
            *place->at = ' ';
        }
    }
}

static bool skip_blanks(Scanner *scanner)
{
    for (Place *place = &scanner->place;;) {
        if (is_space(*place->at)) {
            blank(place, 1);
        } else if (strncmp(place->at, "\u00a0", 2) == 0) { /* pasted from a web page */
            blank(place, 2);
        } else if (strncmp(place->at, "//", 2) == 0) {
            blank(place, strcspn(place->at, "\n"));
        } else if (strncmp(place->at, "/*", 2) == 0) {
            const char *end = strstr(place->at + 2, "*/");
            if (!end)
                return fail_here(scanner, "this comment is never closed; end it with */");
            blank(place, (size_t)(end + 2 - place->at));
        } else {
            return true;
        }
    }
}

/* For text such as "ud83d": 1 or 2 if it is that half of a UTF-16 pair, and otherwise 0. */
static int surrogate_half(const char *escape)
{
    if (*escape != 'u' || strspn(escape + 1, "0123456789abcdefABCDEF") < 4 ||
        (escape[1] | 0x20) != 'd')
        return 0;
    if (strchr("89abAB", escape[2]))
        return 1;
    return is_letter(escape[2]) ? 2 : 0;
}

static bool scan_string(Scanner *scanner)
{
    const Place start = scanner->place;
    char **at = &scanner->place.at;
    for (++*at; **at != '"'; ++*at) {
        if (**at == '\0' || **at == '\n')
            return fail_at(scanner, start, "this text is not closed; end it with \" on its line");
        if (**at != '\\')
            continue;
        const char *escape = *at + 1;
        const bool unicode = *escape == 'u' && strspn(escape + 1, "0123456789abcdefABCDEF") >= 4 &&
                             strncmp(escape, "u0000", 5) != 0;
        if (!unicode && !(*escape && strchr("\"\\/bfnrt", *escape)))
            return fail_here(scanner, "a \\ in text begins an escape; write \\\\, or / in a path");
        const int half = unicode ? surrogate_half(escape) : 0;
        if (half == 2 || (half == 1 && (escape[5] != '\\' || surrogate_half(escape + 6) != 2)))
            return fail_here(scanner,
                             "this \\u escape is half of a pair; write the character itself");
        *at += half ? 7 : 1;
    }
    ++*at;
    return true;
}

/* What to say of something that is not a string, where a string could have stood. */
static bool fail_unquoted(const Scanner *scanner, const char *otherwise)
{
    const char *at = scanner->place.at;
    const Slice word = slice_trim((Slice){at, at + strcspn(at, ",:{}[]\"\n")});
    if (*at == '\'' || slice_starts(word, "\u201c") || slice_starts(word, "\u201e") ||
        slice_starts(word, "\u201d") || slice_starts(word, "\u2018"))
        return fail_here(scanner, "JSON takes only straight double quotes; write \"like this\"");
    if (*at == '#')
        return fail_here(scanner, "a comment begins with //, not #");
    if (slice_is_empty(word))
        return fail_here(scanner, otherwise);
    return fail_here(scanner, label_format("put this in double quotes: \"%.*s\"",
                                           (int)fewer(slice_length(word), 40), word.at)
                                  .text);
}

static bool scan_word(Scanner *scanner)
{
    char *at = scanner->place.at;
    const Slice word = {at, at + strspn(at, "+-.0123456789Eaeflnrstu")};
    const char *after = word.end;
    while (*after == ' ' || *after == '\t' || strncmp(after, "\u00a0", 2) == 0)
        after += *after & 0x80 ? 2 : 1;
    double value;
    const bool number = (is_digit(*at) || (*at == '-' && is_digit(at[1]))) &&
                        number_parse(word, '.', &value) && slice_length(word) < 64;
    const bool trailed = is_letter(*after) || *after & 0x80 || *after == '%' ||
                         (after == word.end && !strchr(",{}[]\"/\r\n", *after)) ||
                         (*after == '/' && is_digit(after[1]));
    if (trailed || !(number || slice_equals(word, "true") || slice_equals(word, "false") ||
                     slice_equals(word, "null")))
        return fail_unquoted(scanner, "a value is missing here");
    scanner->place.at += slice_length(word);
    return true;
}

static bool scan_key(Scanner *scanner)
{
    const char *at = scanner->place.at;
    if (is_digit(*at) && at[-1] == ',' && is_digit(at[-2]))
        return fail_here(scanner, "a bare number takes a decimal point, not a comma");
    if (*at != '"')
        return fail_unquoted(scanner, "a \"key\" or } should come here");
    if (!scan_string(scanner) || !skip_blanks(scanner))
        return false;
    if (*scanner->place.at != ':')
        return fail_here(scanner, "a colon is missing after the key");
    scanner->place.at++;
    return skip_blanks(scanner);
}

static bool scan_value(Scanner *scanner, int depth);

static bool scan_members(Scanner *scanner, char close, int depth)
{
    if (depth == JSON_DEPTH_LIMIT)
        return fail_here(scanner, "this is nested more than 64 deep; flatten it");
    scanner->place.at++;
    char *comma = NULL;
    while (skip_blanks(scanner)) {
        if (*scanner->place.at == close) {
            if (comma)
                *comma = ' ';
            scanner->place.at++;
            return true;
        }
        if ((close == '}' && !scan_key(scanner)) || !scan_value(scanner, depth + 1))
            return false;
        const Place after_value = scanner->place;
        if (!skip_blanks(scanner))
            return false;
        const char next = *scanner->place.at;
        comma = next == ',' ? scanner->place.at++ : NULL;
        if (comma || next == close)
            continue;
        if (next == '\0' || next == '}' || next == ']')
            return fail_here(scanner,
                             close == '}' ? "a } should come here" : "a ] should come here");
        if (next == '#')
            return fail_unquoted(scanner, "");
        return fail_at(scanner, after_value, "a comma is missing here");
    }
    return false;
}

static bool scan_value(Scanner *scanner, int depth)
{
    if (scanner->lines->count == JSON_VALUE_LIMIT)
        return fail_here(scanner,
                         "this is past the limit of 2 million values; use \"repeat\", or a trace");
    if (!ARRAY_PUSH(scanner->lines, scanner->place.line))
        return fail_here(scanner, "out of memory; use a smaller file");
    switch (*scanner->place.at) {
    case '{':
        return scan_members(scanner, '}', depth);
    case '[':
        return scan_members(scanner, ']', depth);
    case '"':
        return scan_string(scanner);
    default:
        return scan_word(scanner);
    }
}

bool json_make_plain(char *text, JsonLines *lines, Error *error)
{
    Scanner scanner = {{.line_start = text, .line = 1}, lines, error};
    scanner.place.at = text;
    if (!skip_blanks(&scanner) || !scan_value(&scanner, 0) || !skip_blanks(&scanner))
        return false;
    return !*scanner.place.at ||
           fail_here(&scanner, "more follows the closing bracket; remove it, or move it inside");
}
