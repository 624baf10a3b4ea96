#include "formats/table/stamp.h"

/* Takes from `least` to `most` digits. */
static bool take_number(Slice *text, int least, int most, int64_t *value)
{
    int count = 0;
    for (*value = 0; count < most && text->at < text->end && is_digit(*text->at); count++)
        *value = *value * 10 + (*text->at++ - '0');
    return count >= least;
}

static bool take_one_of(Slice *text, const char *letters)
{
    const bool there = text->at < text->end && *text->at && strchr(letters, *text->at);
    text->at += there;
    return there;
}

/* A year that begins in March has its leap day last. */
static int64_t days_since_1970(int64_t year, int64_t month, int64_t day)
{
    year -= month <= 2;
    const int64_t in_year = (153 * ((month + 9) % 12) + 2) / 5 + day - 1;
    return 365 * year + year / 4 - year / 100 + year / 400 + in_year - 719468;
}

/* Gives 0 if there is no date that can be relied on. */
static int64_t take_date(Slice *text)
{
    Slice rest = *text;
    int64_t parts[3];
    if (!take_number(&rest, 1, 4, &parts[0]) || !take_one_of(&rest, "-/.") ||
        !take_number(&rest, 1, 2, &parts[1]) || !take_one_of(&rest, "-/.") ||
        !take_number(&rest, 1, 4, &parts[2]) || !take_one_of(&rest, "T "))
        return 0;
    *text = slice_trim(rest);
    const bool year_first = parts[0] > 1970 && parts[0] < 2250 && parts[1] <= 12 && parts[2] <= 31;
    return year_first ? days_since_1970(parts[0], parts[1], parts[2]) : 0;
}

/* The zone's lead on UTC, in seconds. */
static int64_t take_zone(Slice *text)
{
    const int64_t sign = slice_starts(*text, "-") ? -1 : 1;
    int64_t hours = 0;
    int64_t minutes = 0;
    if (!take_one_of(text, "Z") && take_one_of(text, "+-") && take_number(text, 2, 2, &hours)) {
        take_one_of(text, ":");
        take_number(text, 0, 2, &minutes);
    }
    return sign * (hours * 3600 + minutes * 60);
}

static int64_t take_half_of_day(Slice *text, int64_t hours)
{
    const Slice half = slice_trim(*text);
    if (!slice_is(half, "AM") && !slice_is(half, "PM"))
        return hours;
    text->at = text->end;
    return hours % 12 + (slice_is(half, "PM") ? 12 : 0);
}

bool stamp_parse(Slice text, uint64_t *nanoseconds, bool *doubtful)
{
    const int64_t days = take_date(&text);
    int64_t hours = 0;
    int64_t minutes;
    int64_t seconds;
    if (!take_number(&text, 1, 3, &minutes) || !take_one_of(&text, ":") ||
        !take_number(&text, 2, 2, &seconds))
        return false;
    const bool has_hours = take_one_of(&text, ":");
    if (has_hours) {
        hours = minutes;
        minutes = seconds;
    }
    if ((has_hours && !take_number(&text, 2, 2, &seconds)) || hours > 23 ||
        (has_hours && minutes > 59) || seconds > 60)
        return false;

    int64_t fraction = 0;
    if (take_one_of(&text, ".,"))
        for (int64_t place = 100000000, digit; take_number(&text, 1, 1, &digit); place /= 10)
            fraction += digit * place;
    else
        *doubtful = !has_hours;
    if (*doubtful && (days > 0 || !slice_is_empty(text)))
        return *doubtful = false;
    hours = take_half_of_day(&text, hours);
    const int64_t zone = take_zone(&text);
    seconds += ((days * 24 + hours) * 60 + minutes) * 60 - (days > 0 ? zone : 0);
    *nanoseconds = (uint64_t)seconds * 1000000000 + (uint64_t)fraction;
    return slice_is_empty(text);
}
