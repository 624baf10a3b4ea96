/* From a column of times as they were written to a time axis. */
#pragma once

#include "formats/table/table.h"

/* Gives a wave with no values yet. Times that are evenly spaced, as far as their rounding lets one
 * tell, become a start and a step. Others are kept, and the capture takes them over. */
bool time_axis_finish(Table *table, TimeAxis *axis, Wave *wave, Error *error);
