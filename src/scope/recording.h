/* Channels of a capture as the scope's subject. */
#pragma once

#include "formats/capture.h"
#include "scope/subject.h"

/* Shows the first SCENE_PLOT_LIMIT of the channels, which must outlive the subject, as must the
 * title. */
Subject *recording_open(const char *title, const Channel *const *channels, size_t count);
