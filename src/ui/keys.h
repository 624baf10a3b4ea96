/* The window's keys. One table binds them and describes them. */
#pragma once

#include "app/workspace.h"

/* A key is the character that it types, whatever the keyboard's layout, or one of these. */
enum {
    KEY_UP = 0x110000, /* past the end of Unicode */
    KEY_DOWN,
    KEY_LEFT,
    KEY_RIGHT,
    KEY_PAGE_UP,
    KEY_PAGE_DOWN,
    KEY_HOME,
    KEY_ESCAPE,
    KEY_ENTER,
    KEY_TAB,
    KEY_BACKSPACE,
    KEY_F1,
    KEY_F5,
    KEY_F11,
    KEY_F12,
    KEY_SHIFT = 0x200000,   /* added to one of the above */
    KEY_CONTROL = 0x400000, /* added to a small letter */
};

void keys_press(Workspace *workspace, uint32_t key);

/* For the repeats of a key that is held down, which go on turning a knob but flip no switch. */
void keys_hold(Workspace *workspace, uint32_t key);

/* While a value is being typed, text goes here and not to keys_press. */
void keys_type(Workspace *workspace, const char *text);

/* Gives the scene its hint line, and the list of keys if that is asked for. */
void keys_describe(const Workspace *workspace, Scene *scene);
