/* Everything that can be done in the window. One table makes the keys, the menus and the list of
 * keys. */
#pragma once

#include "scope/controls/actions.h"
#include "ui/state.h"

/* A key is the character that it types, whatever the keyboard's layout, or one of these. */
enum {
    KEY_UP = 0x110000, /* past the end of Unicode */
    KEY_DOWN,
    KEY_LEFT,
    KEY_RIGHT,
    KEY_PAGE_UP,
    KEY_PAGE_DOWN,
    KEY_HOME,
    KEY_END,
    KEY_ESCAPE,
    KEY_ENTER,
    KEY_TAB,
    KEY_BACKSPACE,
    KEY_DELETE,
    KEY_F1,
    KEY_F5,
    KEY_F10,
    KEY_F11,
    KEY_F12,
    KEY_SHIFT = 0x200000,   /* added to one of the above */
    KEY_CONTROL = 0x400000, /* added to a small letter */
};

typedef enum {
    MENU_NONE,
    MENU_FILE,
    MENU_CIRCUIT,
    MENU_RUN,
    MENU_SCALES,
    MENU_SHOW,
    MENU_MEASURE,
    MENU_SLIDES,
    MENU_WINDOW,
    MENU_END
} Menu;

extern const char *const menu_titles[MENU_END];

typedef enum {
    ONCE,     /* it does something */
    SWITCH,   /* it turns something on or off, as its `is_on` says */
    TWO_WAYS, /* its first two keys go opposite ways, and repeat while they are held down */
} CommandStyle;

/* The fields are in the order that a row of the table is read in. */
/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding) */
typedef struct {
    Menu menu;
    const char *text, *key_names;
    CommandStyle style;
    struct {
        ScopeAction *on_scope;
        Press *on_window;
        bool (*is_on)(const Ui *ui, int amount);
    } action;
    struct {
        uint32_t key; /* 0 if only the menu has it */
        int amount;
    } keys[4];
} UiCommand;

/* NULL past the last. */
const UiCommand *commands_at(size_t index);
void commands_do(Ui *ui, const UiCommand *command, int amount);

/* Closes whatever is in front. It never quits: in a lecture Escape is pressed by mistake. */
Press commands_go_back;

/* Begins to take a value for any knob, with this much typed already. */
void commands_prompt(Ui *ui, const char *text);
