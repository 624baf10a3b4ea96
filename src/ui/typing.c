#include "ui/typing.h"

#include "ui/commands.h"

static bool continues_character(char byte)
{
    return (byte & 0xc0) == 0x80;
}

/* Where the character before the caret begins. */
static size_t previous_place(const Typing *typing)
{
    size_t place = typing->caret;
    while (place > 0 && continues_character(typing->text[--place]))
        continue;
    return place;
}

/* Where the character after the caret ends. */
static size_t next_place(const Typing *typing)
{
    size_t place = typing->caret;
    while (typing->text[place] && continues_character(typing->text[++place]))
        continue;
    return place;
}

/* Erases the selection if there is one, and otherwise the bytes between these places. */
static void erase(Typing *typing, size_t from, size_t to)
{
    if (typing->is_selected) {
        from = 0;
        to = strlen(typing->text);
    }
    memmove(typing->text + from, typing->text + to, strlen(typing->text + to) + 1);
    typing->caret = from;
    typing->is_selected = false;
    typing->is_changed = true;
}

static void move_to(Typing *typing, size_t place)
{
    typing->caret = place;
    typing->is_selected = false;
}

void typing_begin(Typing *typing, Control control, const char *text, bool is_prompt)
{
    *typing = (Typing){
        .is_on = true, .is_selected = !is_prompt, .is_prompt = is_prompt, .control = control};
    snprintf(typing->text, sizeof typing->text, "%s", text);
    typing->caret = strlen(typing->text);
}

void typing_insert(Typing *typing, const char *text)
{
    const size_t length = strlen(text);
    erase(typing, typing->caret, typing->caret);
    if (strlen(typing->text) + length >= sizeof typing->text)
        return;
    char *at = typing->text + typing->caret;
    memmove(at + length, at, strlen(at) + 1);
    for (; *text; text++)
        typing->text[typing->caret++] = *text;
}

bool typing_edit(Typing *typing, uint32_t key)
{
    switch (key >= KEY_SHIFT && key < KEY_CONTROL ? key - KEY_SHIFT : key) {
    case KEY_BACKSPACE:
        erase(typing, previous_place(typing), typing->caret);
        return true;
    case KEY_DELETE:
        erase(typing, typing->caret, next_place(typing));
        return true;
    case KEY_LEFT:
        move_to(typing, previous_place(typing));
        return true;
    case KEY_RIGHT:
        move_to(typing, next_place(typing));
        return true;
    case KEY_HOME:
        move_to(typing, 0);
        return true;
    case KEY_END:
        move_to(typing, strlen(typing->text));
        return true;
    case KEY_CONTROL + 'a':
        move_to(typing, strlen(typing->text));
        typing->is_selected = true;
        return true;
    default:
        return false;
    }
}

void typing_show(const Typing *typing, Widget *widget)
{
    const size_t room = sizeof widget->text - 1;
    size_t from = typing->caret - fewer(typing->caret, room * 3 / 4);
    size_t to = fewer(from + room, strlen(typing->text));
    while (continues_character(typing->text[from]))
        from++;
    while (to > typing->caret && continues_character(typing->text[to]))
        to--;
    snprintf(widget->text, sizeof widget->text, "%.*s", (int)(to - from), typing->text + from);
    widget->caret = typing->caret - from;
    widget->is_editing = true;
    widget->is_on = typing->is_selected;
}
