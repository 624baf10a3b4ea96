#include "window/events.h"

#include <SDL.h>

#include "ui/keys.h"
#include "ui/pointer.h"

/* Keys that type nothing; the others arrive as text, which suits every keyboard layout. */
static const struct {
    SDL_Keycode code;
    uint32_t key;
} silent_keys[] = {
    {SDLK_UP, KEY_UP},
    {SDLK_DOWN, KEY_DOWN},
    {SDLK_LEFT, KEY_LEFT},
    {SDLK_RIGHT, KEY_RIGHT},
    {SDLK_BACKSPACE, KEY_BACKSPACE},
    {SDLK_PAGEUP, KEY_PAGE_UP},
    {SDLK_PAGEDOWN, KEY_PAGE_DOWN},
    {SDLK_HOME, KEY_HOME},
    {SDLK_END, KEY_END},
    {SDLK_DELETE, KEY_DELETE},
    {SDLK_ESCAPE, KEY_ESCAPE},
    {SDLK_RETURN, KEY_ENTER},
    {SDLK_KP_ENTER, KEY_ENTER},
    {SDLK_TAB, KEY_TAB},
    {SDLK_F1, KEY_F1},
    {SDLK_F5, KEY_F5},
    {SDLK_F10, KEY_F10},
    {SDLK_F11, KEY_F11},
    {SDLK_F12, KEY_F12},
};

static void send(const Events *events, Ui *ui, uint32_t key)
{
    (events->is_held ? keys_hold : keys_press)(ui, key);
}

static void press(Events *events, Ui *ui, const SDL_KeyboardEvent *event)
{
    const SDL_Keysym key = event->keysym;
    const bool is_letter_key = key.scancode >= SDL_SCANCODE_A && key.scancode <= SDL_SCANCODE_Z;
    events->letter = (char)(is_letter_key ? 'a' + key.scancode - SDL_SCANCODE_A : 0);
    events->shift = key.mod & KMOD_SHIFT;
    events->is_held = event->repeat;
    events->is_shortcut = key.mod & (KMOD_GUI | KMOD_LALT);
    for (size_t i = 0; i < COUNT_OF(silent_keys); i++)
        if (silent_keys[i].code == key.sym && !events->is_shortcut)
            send(events, ui, silent_keys[i].key + (events->shift ? KEY_SHIFT : 0));

    /* With Alt it may be AltGr, which types. */
    const int letter = key.sym >= 'a' && key.sym <= 'z' ? key.sym : events->letter;
    if (!letter || !(key.mod & (KMOD_CTRL | KMOD_GUI)) || key.mod & KMOD_ALT)
        return;
    if (letter == 'v' && ui->typing.is_on) {
        char *pasted = SDL_GetClipboardText();
        keys_type(ui, pasted);
        SDL_free(pasted);
    } else {
        send(events, ui, KEY_CONTROL + (uint32_t)letter);
    }
}

/* A letter of another alphabet stands for the Latin one in its place. Caps Lock counts for nothing.
 */
static void type(const Events *events, Ui *ui, const char *text)
{
    char typed = (char)(text[0] & 0x80 ? events->letter : text[0]);
    if (is_letter(typed))
        typed = (char)(events->shift ? typed & ~0x20 : typed | 0x20);
    if (ui->typing.is_on)
        keys_type(ui, text);
    else if (!events->is_shortcut)
        send(events, ui, (uint32_t)typed);
}

static Point on_canvas(const Events *events, int x, int y)
{
    return (Point){x * events->density.x, y * events->density.y};
}

static void turn_wheel(const Events *events, Ui *ui, const SDL_MouseWheelEvent *event)
{
    int x;
    int y;
    SDL_GetMouseState(&x, &y);
    pointer_wheel(ui, on_canvas(events, x, y), event->y, SDL_GetModState() & KMOD_SHIFT);
}

static void handle(Events *events, Ui *ui, const SDL_Event *event)
{
    switch (event->type) {
    case SDL_QUIT:
        workspace_quit(ui->workspace);
        break;
    case SDL_KEYDOWN:
        press(events, ui, &event->key);
        break;
    case SDL_TEXTINPUT:
        type(events, ui, event->text.text);
        break;
    case SDL_MOUSEBUTTONDOWN:
        if (event->button.button == SDL_BUTTON_LEFT)
            pointer_press(ui, on_canvas(events, event->button.x, event->button.y));
        break;
    case SDL_MOUSEBUTTONUP:
        pointer_release(ui);
        break;
    case SDL_MOUSEMOTION:
        events->pointed_at = system_clock();
        pointer_move(ui, on_canvas(events, event->motion.x, event->motion.y));
        break;
    case SDL_MOUSEWHEEL:
        turn_wheel(events, ui, &event->wheel);
        break;
    case SDL_DROPFILE:
        workspace_drop(ui->workspace, event->drop.file);
        SDL_free(event->drop.file);
        break;
    case SDL_DROPTEXT:
        SDL_free(event->drop.file);
        break;
    case SDL_RENDER_DEVICE_RESET:
        events->lost_texture = true;
        break;
    case SDL_WINDOWEVENT:
        events->stale = true;
        ui->is_pointing &= event->window.event != SDL_WINDOWEVENT_LEAVE;
        break;
    default:
        break;
    }
}

bool events_take(Events *events, Ui *ui)
{
    bool any = false;
    for (SDL_Event event; !ui->is_out_of_date && SDL_PollEvent(&event); any = true)
        handle(events, ui, &event);
    return any || ui->is_out_of_date;
}
