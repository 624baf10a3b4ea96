#include "base/spelling.h"

#include "base/text.h"

enum { LONGEST_WORD = 40 };

static bool same_letter(const char *a, char b)
{
    return slice_is((Slice){a, a + 1}, (const char[]){b, '\0'});
}

/* Edit distance, in which swapping two neighbours counts as one slip and case as none. */
static size_t slips_between(const char *a, const char *b)
{
    const size_t rows = fewer(strlen(a), LONGEST_WORD);
    const size_t columns = fewer(strlen(b), LONGEST_WORD);
    size_t cost[LONGEST_WORD + 1][LONGEST_WORD + 1] = {{0}};
    for (size_t i = 0; i <= rows; i++) {
        for (size_t j = 0; j <= columns; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            cost[i][j] = fewer(fewer(cost[i - 1][j], cost[i][j - 1]) + 1,
                               cost[i - 1][j - 1] + !same_letter(&a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                cost[i][j] = fewer(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    }
    return cost[rows][columns];
}

void spelling_consider(Spelling *spelling, const char *known)
{
    const char *typed = spelling->typed;
    const size_t distance = slips_between(typed, known);
    /* "freq" for "frequency", or "capacitor" for "c", is far by letters yet plain to see. */
    const bool abridged =
        *typed && (slice_starts(slice_of(known), typed) || slice_starts(slice_of(typed), known));
    const bool close = abridged || distance <= (strlen(known) + 1) / 3;
    if (close && (!spelling->nearest || distance < spelling->distance))
        *spelling = (Spelling){typed, known, distance};
}

bool spelling_suggest(const Spelling *spelling, Error *error)
{
    if (spelling->nearest)
        error_append(error, "; did you mean \"%s\"?", spelling->nearest);
    return spelling->nearest != NULL;
}
