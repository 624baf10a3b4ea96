/* The state of the window's menus and dialogs. Each frame they are described afresh, as a list of
 * widgets, with a control for each that says what it does. */
#pragma once

#include "analysis/design.h"
#include "app/examples.h"
#include "app/thumbnails.h"
#include "app/workspace.h"
#include "scope/controls/drag.h"

typedef struct Ui Ui;
typedef struct Form Form;

/* `amount` is the control's, and says which of several things is meant. */
typedef void Press(Ui *ui, int amount);
typedef void Enter(Ui *ui, int amount, const char *text);
typedef void MoveSlider(Ui *ui, int amount, double place);
typedef const char *ListOption(const Ui *ui, int amount, size_t index); /* NULL past the last */

/* A button has `press`, a field `enter`, a choice `enter` and `option`, and a slider `slide`. A
 * field's `press` follows the Enter key. */
typedef struct {
    Press *press;
    int amount;
    Press *release; /* or NULL */
    Enter *enter;
    ListOption *option;
    MoveSlider *slide;
    const char *value; /* a field's whole text, if its widget cannot hold that; or NULL */
    Label name;        /* what it is called, if its own text does not say */
    Label tip;
    bool keeps_menu; /* open */
} Control;

typedef struct {
    const char *title;
    void (*describe)(Form *form);
    bool is_small;
} Dialog;

enum { FIELD_LIMIT = 2048 };

/* The field that is being typed in. */
typedef struct {
    bool is_on;
    bool is_selected; /* the next key replaces all of it */
    bool is_prompt;   /* it is in no dialog, and takes any knob's value */
    bool is_changed;
    Control control;
    char text[FIELD_LIMIT];
    size_t caret; /* in bytes */
} Typing;

/* What a file is being chosen for. */
typedef struct {
    const char *title;
    const char *const *endings; /* for saving, the first being the usual; NULL for opening */
    void (*take)(Ui *ui, int amount, const char *path);
    int amount;
} FileWish;

typedef struct {
    FileWish wish;
    const Dialog *back; /* to go back to; or NULL */
    char *folder;
    Names folders, files;
    char name[FIELD_LIMIT];
    size_t ending;    /* which of the wish's endings a name without one gets */
    char *to_replace; /* a file that saving would replace; or NULL */
} Chooser;

enum { DESIGN_CANDIDATES = DESIGN_STAGE_LIMIT + 2 };

typedef struct {
    DesignTarget target;
    bool is_active;
    Task *task;                 /* NULL unless it is under way */
    bool has_results, is_stale; /* stale ones are for another document */
    Design results[DESIGN_CANDIDATES];
} DesignSearch;

typedef enum { LAYER_DOCK, LAYER_DIALOG, LAYER_LIST, LAYER_COUNT } Layer;

#define NO_WIDGET SIZE_MAX

struct Ui {
    Workspace *workspace;
    Widgets widgets;
    Control controls[WIDGET_LIMIT];
    size_t first_live;   /* those before it are covered */
    size_t first_tip;    /* those from it on only explain */
    bool is_out_of_date; /* the widgets must be described again before they take more input */
    Layout layout;

    const Dialog *dock, *dialog; /* or NULL */
    int menu;                    /* the one that is open, from 1; or 0 */
    Control list;                /* the choice that is open, if it has an `option` */
    Box list_anchor;
    double scrolls[LAYER_COUNT]; /* in ems */

    Point pointer;
    bool is_pointing; /* the pointer is over the window */
    uint32_t last_key;
    size_t focus;
    Control held; /* a button or slider that the mouse is down on */
    Box held_box;
    Drag drag;
    Typing typing;
    uint64_t opened; /* the workspace's count, as last seen */

    Chooser chooser;
    Examples examples;
    size_t gallery_group; /* by its first example */
    Thumbnails gallery, overview;
    Recipe comparison; /* as its form has it */
    bool comparison_is_shown, compares_with_screen;
    Names channels, sheets; /* of its captures */
    DesignSearch design;
    char serial_line[256];
    int slide;      /* that is chosen in the deck's dialog */
    Error words[2]; /* the alert and the caption, as the window puts them */
};
