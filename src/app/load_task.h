/* Loading for the window, on another thread. */
#pragma once

#include "app/document.h"

typedef enum {
    LOAD_NEW,     /* goes after the present document, so that there is a way back */
    LOAD_DROPPED, /* the same; but a capture is compared with the recipe's scenario, if it has one
                   */
    LOAD_AGAIN,   /* takes its place, since its files have changed */
    LOAD_EDITED,  /* takes its place */
} LoadKind;

typedef struct {
    LoadKind kind;
    Recipe recipe;
    char *dropped;
    bool keeps_changes; /* the result has all that was not saved */
    bool keeps_deck;    /* it is the deck that is being put together */
} LoadOrder;

typedef struct {
    LoadOrder order;
    Progress progress;
    const Document *target; /* that was on the screen */

    Documents loaded;
    bool done;
    bool is_deck; /* which takes the place of all that is open */
    Error error;
    Names channels, sheets; /* of a comparison's captures, even if it failed */
} LoadTask;

/* Fills in the second half of a LoadTask. */
void load_task_run(void *context);

void load_order_free(LoadOrder *order);
void load_task_free(LoadTask *task);
