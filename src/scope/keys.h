/* The scope's keys. One table binds them and describes them. */
#pragma once

#include "scope/scope.h"

/* A key is the character that it types, whatever the keyboard's layout, or one of these. */
enum {
    KEY_UP = 0x110000, /* past the end of Unicode */
    KEY_DOWN,
    KEY_LEFT,
    KEY_RIGHT,
    KEY_HOME,
    KEY_ESCAPE,
    KEY_F1,
    KEY_F5,
    KEY_F11,
    KEY_SHIFT = 0x200000, /* added to one of the above */
};

void keys_press(Scope *scope, uint32_t key);

/* Gives the scene its hint line, and the list of keys if that is asked for. */
void keys_describe(const Scope *scope, Scene *scene);

/* The help for each action in turn, and then NULL. */
const KeyHelp *keys_help(size_t index);
