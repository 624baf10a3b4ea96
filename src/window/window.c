#include "window/window.h"

#include <SDL.h>
#include <locale.h>

#include "base/system.h"
#include "draw/layout.h"
#include "draw/paint.h"
#include "scope/keys.h"
#include "window/typesetter.h"

/* In seconds. */
#define FRAME_TIME (1.0 / 60)
#define IDLE_TIME 0.1
#define POLL_TIME 0.008

typedef struct {
    SDL_Window *window;
    SDL_Renderer *renderer;
    SDL_Texture *texture;
    cairo_surface_t *picture; /* as large as the texture */
    Size size;                /* in real pixels, however dense they are */
    Typesetter *typesetter;
    uint64_t digest; /* of the scene on the screen */
    bool stale;      /* the screen must be drawn, whatever the scene */
    bool full_screen;
} Window;

static bool start_video(Error *error)
{
    /* Under X11, SDL garbles a title that is not ASCII unless the locale's characters are UTF-8. */
    if (!setlocale(LC_CTYPE, "C.UTF-8"))
        setlocale(LC_CTYPE, "");
    SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
    SDL_SetHint(SDL_HINT_VIDEO_MINIMIZE_ON_FOCUS_LOSS, "0");
    /* With no display SDL falls back, unasked, on drivers that show nothing. */
    const bool asked = SDL_getenv("SDL_VIDEODRIVER") != NULL;
    const bool started = (asked || system_may_have_display()) && SDL_Init(SDL_INIT_VIDEO) == 0;
    const char *driver = started ? SDL_GetCurrentVideoDriver() : NULL;
    const bool blind = driver && (strcmp(driver, "offscreen") == 0 || strcmp(driver, "dummy") == 0);
    return (driver && (asked || !blind)) ||
           FAIL(error, "there is no display to open a window on; add -o picture.png to get the "
                       "picture as a file");
}

static Size size_for_screen(void)
{
    SDL_Rect screen = {0, 0, 1600, 900};
    SDL_GetDisplayUsableBounds(0, &screen);
    const double width = 0.8 * lesser(screen.w, screen.h * 16.0 / 9);
    return (Size){(int)width, (int)(width * 9 / 16)};
}

static bool window_open(Window *window, Size size, Error *error)
{
    if (!start_video(error) || !(window->typesetter = typesetter_open(error)))
        return false;
    if (size.width == 0)
        size = size_for_screen();
    window->window =
        SDL_CreateWindow("sharkfin", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED, size.width,
                         size.height, SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI);
    window->renderer = window->window ? SDL_CreateRenderer(window->window, -1, 0) : NULL;
    if (!window->renderer)
        return FAIL(error, "cannot open a window (%s); try with SDL_RENDER_DRIVER=software",
                    SDL_GetError());
    SDL_SetWindowMinimumSize(window->window, SIZE_LEAST.width, SIZE_LEAST.height);
    SDL_StartTextInput();
    return true;
}

static void drop_picture(Window *window)
{
    if (window->texture)
        SDL_DestroyTexture(window->texture);
    cairo_surface_destroy(window->picture);
    window->texture = NULL;
    window->picture = NULL;
}

static void window_close(Window *window)
{
    drop_picture(window);
    if (window->renderer)
        SDL_DestroyRenderer(window->renderer);
    if (window->window)
        SDL_DestroyWindow(window->window);
    typesetter_close(window->typesetter);
    SDL_Quit();
}

static bool fit_picture(Window *window, Error *error)
{
    Size size = SIZE_LEAST;
    SDL_GetRendererOutputSize(window->renderer, &size.width, &size.height);
    size.width = (int)clamp(size.width, SIZE_LEAST.width, SIZE_MOST.width);
    size.height = (int)clamp(size.height, SIZE_LEAST.height, SIZE_MOST.height);
    if (window->texture && size.width == window->size.width && size.height == window->size.height)
        return true;
    drop_picture(window);
    window->size = size;
    window->stale = true;
    window->picture = cairo_image_surface_create(CAIRO_FORMAT_RGB24, size.width, size.height);
    window->texture = SDL_CreateTexture(window->renderer, SDL_PIXELFORMAT_RGB888,
                                        SDL_TEXTUREACCESS_STREAMING, size.width, size.height);
    return (window->texture && cairo_surface_status(window->picture) == CAIRO_STATUS_SUCCESS) ||
           FAIL(error, "cannot draw %d by %d pixels (%s); give a smaller --size", size.width,
                size.height, SDL_GetError());
}

/* The title bar says the state in words, which a screen reader can speak. */
static void set_title(const Window *window, const Scene *scene)
{
    char *title =
        text_format("%s \u2014 %s%s%s \u2014 sharkfin", scene->title, scene_scales(scene).text,
                    scene->status.text[0] ? ", " : "", scene->status.text);
    if (strcmp(title, SDL_GetWindowTitle(window->window)) != 0)
        SDL_SetWindowTitle(window->window, title);
    free(title);
}

static void show(Window *window, const Scene *scene, const Theme *theme)
{
    const uint64_t digest = scene_digest(scene);
    if (digest == window->digest && !window->stale)
        return;
    window->digest = digest;
    window->stale = false;

    const Canvas canvas = {cairo_create(window->picture), window->size.width, window->size.height,
                           theme, typesetter_lettering(window->typesetter)};
    paint_scene(&canvas, scene);
    cairo_destroy(canvas.cairo);
    cairo_surface_flush(window->picture);
    SDL_UpdateTexture(window->texture, NULL, cairo_image_surface_get_data(window->picture),
                      cairo_image_surface_get_stride(window->picture));
    SDL_RenderCopy(window->renderer, window->texture, NULL, NULL);
    SDL_RenderPresent(window->renderer);
    set_title(window, scene);
}

/* Keys that type nothing; the others arrive as text, which suits every keyboard layout. */
static uint32_t silent_key(SDL_Keysym pressed)
{
    static const struct {
        SDL_Keycode code;
        uint32_t key;
    } keys[] = {
        {SDLK_UP, KEY_UP},         {SDLK_DOWN, KEY_DOWN}, {SDLK_LEFT, KEY_LEFT},
        {SDLK_RIGHT, KEY_RIGHT},   {SDLK_F1, KEY_F1},     {SDLK_F5, KEY_F5},
        {SDLK_ESCAPE, KEY_ESCAPE}, {SDLK_F11, KEY_F11},   {SDLK_HOME, KEY_HOME},
    };
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        if (keys[i].code == pressed.sym)
            return keys[i].key + (pressed.mod & KMOD_SHIFT ? KEY_SHIFT : 0);
    return 0;
}

static void handle(Window *window, Scope *scope, const SDL_Event *event)
{
    switch (event->type) {
    case SDL_QUIT:
        scope->quit = true;
        break;
    case SDL_KEYDOWN:
        keys_press(scope, silent_key(event->key.keysym));
        break;
    case SDL_TEXTINPUT:
        keys_press(scope, (unsigned char)event->text.text[0]);
        break;
    case SDL_RENDER_DEVICE_RESET:
        drop_picture(window);
        break;
    case SDL_WINDOWEVENT:
        window->stale = true;
        break;
    default:
        break;
    }
}

static void wait_for_events(Window *window, Scope *scope, double until)
{
    /* SDL_WaitEventTimeout wakes itself through a second X11 connection. If that message reaches
     * the server after the window has closed, Xlib ends the process; so this polls. */
    for (bool waiting = true; waiting;) {
        for (SDL_Event event; SDL_PollEvent(&event); waiting = false)
            handle(window, scope, &event);
        const double left = until - system_clock();
        waiting = waiting && left > 0;
        if (waiting)
            SDL_Delay((Uint32)ceil(1000 * lesser(left, POLL_TIME)));
    }

    if (scope->full_screen != window->full_screen) {
        window->full_screen = scope->full_screen;
        SDL_SetWindowFullscreen(window->window,
                                window->full_screen ? SDL_WINDOW_FULLSCREEN_DESKTOP : 0);
        SDL_ShowCursor(window->full_screen ? SDL_DISABLE : SDL_ENABLE);
    }
}

bool window_run(Scope *scope, const Theme *theme, Size size, const Progress *progress, Error *error)
{
    Window window = {0};
    bool fine = window_open(&window, size, error);
    double last = system_clock();
    while (fine && !scope->quit) {
        fine = fit_picture(&window, error) && progress_report(progress, NULL, NAN, error);
        if (!fine)
            break;
        /* After a stall, such as a closed lid, time goes on from where it was. */
        const double now = system_clock();
        scope_tick(scope, lesser(now - last, 2 * IDLE_TIME),
                   layout_columns(window.size.width, window.size.height));
        last = now;
        show(&window, &scope->scene, theme);
        const double rest = !scope->complete ? 0 : scope->running ? FRAME_TIME : IDLE_TIME;
        wait_for_events(&window, scope, now + rest);
    }
    window_close(&window);
    return fine;
}
