/* Small pictures of a list of slides, made one by one on another thread. */
#pragma once

#include "draw/widgets.h"
#include "platform/system.h"
#include "json/json.h"

/* All zeros is none. It stays where it is made. */
typedef struct {
    Thumbnail *items;
    cJSON *slides;
    char *deck_path;
    Task *task;
    _Atomic size_t first_wanted; /* those from this one on are made before the others */
    _Atomic bool is_stopping;
} Thumbnails;

/* Takes over the slides, whose files are named from `deck_path`. */
void thumbnails_start(Thumbnails *thumbnails, cJSON *slides, const char *deck_path);
void thumbnails_free(Thumbnails *thumbnails);
