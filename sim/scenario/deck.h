/* A deck: a list of slides, each of them a scenario with some changes. */
#pragma once

#include "json/json.h"

enum { DECK_VERSION = 1, DECK_SLIDE_LIMIT = 200 };

/* Whatever a slide does not have is NULL. It points into the deck's document. */
typedef struct {
    char *title, *caption;
    char *file;            /* a path, or a bundled example's name; unless ... */
    const cJSON *scenario; /* ... it is written out in the deck */
    const cJSON *changes;  /* keys and values, as --set takes them */
    char *capture;         /* to compare it with */
    char *text, *picture;  /* in place of a scenario: lines of words, and the path of a PNG */
    char *notes;           /* the speaker's */
    size_t line;
} Slide;

typedef ARRAY(Slide) Deck;

bool deck_recognise(const cJSON *root);

/* `path` is the deck's own. Call deck_free whatever the outcome. */
bool deck_read(const cJSON *root, const char *path, Deck *deck, Error *error);
void deck_free(Deck *deck);

/* Makes a slide's changes to the document of its scenario. */
bool slide_apply(const Slide *slide, const char *deck_path, cJSON *json, Error *error);

/* Names each file that lies beside the deck by its whole path, for a deck that is moved. */
void deck_anchor_paths(cJSON *slides, const char *deck_path);
