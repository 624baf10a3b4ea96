/* All that is in the window: a row of exhibits, with the scope on one of them. It has no SDL, so it
 * is a plain state that events change and that makes a scene. */
#pragma once

#include "draw/figure.h"
#include "draw/layout.h"
#include "platform/system.h"
#include "scope/scope.h"

typedef struct Exhibit Exhibit;

/* Something that has been loaded, and that a scope can be opened on any number of times. */
struct Exhibit {
    Scope (*open)(Exhibit *exhibit, bool interactive);
    void (*free)(Exhibit *exhibit);
    const cJSON *json;        /* of its scenario; or NULL */
    const Scenario *scenario; /* or NULL */
    Warnings warnings;        /* that loading gave */
    Names files;              /* that it was loaded from, the main one first */
    uint64_t stamp;           /* of those, as they were */
};

typedef ARRAY(Exhibit *) Exhibits;

void exhibits_add(Exhibits *exhibits, Exhibit *exhibit);
void exhibits_free(Exhibits *exhibits);

/* It changes whenever one of the files does. */
uint64_t exhibit_stamp(const Exhibit *exhibit);

/* Loading, which is done on another thread so that the window goes on meanwhile. */
typedef struct {
    const Exhibit *current; /* to be loaded again, unless ... */
    char *dropped;          /* ... this file is to be opened beside it */
    Progress progress;

    Exhibits loaded;
    bool replaces_all; /* they are a whole deck */
    bool done;
    Error error;
} Errand;

typedef enum { DRAG_NONE, DRAG_SLIDER, DRAG_CURSOR, DRAG_WAVE } GripKind;

/* What the mouse holds. */
typedef struct {
    GripKind kind;
    size_t index;
    Point start, last;
    bool lifts; /* the wave has been dragged up or down far enough to mean it */
} Drag;

typedef struct {
    Exhibits exhibits;
    size_t current;
    Scope scope;
    Theme themes[2];
    size_t theme;
    Size size; /* of the canvas */

    bool full_screen, blank, help, sound, quit;
    bool typing;
    Label typed;
    Drag drag;
    Error alert; /* empty if there is none */

    bool (*load)(Errand *errand);
    Errand errand;
    Task *task; /* NULL unless the errand is under way */
    _Atomic bool gives_up;
    Names dropped;     /* waiting their turn */
    double watch_left; /* seconds until the files are next looked at */
    uint64_t last_stamp;
} Show;

/* Takes over the exhibits, of which there is one at least. It stays where it is made. */
void show_open(Show *show, Exhibits *exhibits, size_t first, bool (*load)(Errand *errand));
void show_close(Show *show);

/* Lets real time pass. The scene is good until the show is next changed. */
const Scene *show_tick(Show *show, double seconds);

/* To another exhibit, afresh; no further than the first or the last. */
void show_step(Show *show, int steps);

void show_drop(Show *show, const char *path);

/* Each writes a file of a new name in the working folder, and says so. */
void show_save_picture(Show *show);
void show_save_scenario(Show *show);

/* Whether there is sound to be played now. */
bool show_is_sounding(const Show *show);
