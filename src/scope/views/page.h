/* A view of words or a picture, with no signal. */
#pragma once

#include "scope/view.h"

/* What it is given must outlive it. */
View *page_view_open(const char *title, Page page);
