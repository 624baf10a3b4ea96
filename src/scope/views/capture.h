/* Channels of a capture as the scope's view. */
#pragma once

#include "scope/view.h"

/* Shows the first SCENE_PLOT_LIMIT of the channels, which must outlive the view, as must the
 * title. */
View *capture_view_open(const char *title, const Channel *const *channels, size_t count);
