/* Times of day, as loggers write them. */
#pragma once

#include "base/text.h"

#define STAMP_DAY UINT64_C(86400000000000)

/* Reads "14:06:09.197", "2:06:09 PM", "06:09.2" or "2026-01-30T14:06:09.197352115+01:00" as
 * nanoseconds since midnight or 1970. A date that does not begin with its year may be in either
 * order, and is passed over. "1:05" is read as minutes and seconds, and is `doubtful`. */
bool stamp_parse(Slice text, uint64_t *nanoseconds, bool *doubtful);
