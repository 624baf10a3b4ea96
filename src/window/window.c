#include "window/window.h"

#include <SDL.h>
#include <locale.h>

#include "draw/flash.h"
#include "draw/paint.h"
#include "platform/output.h"
#include "ui/ui.h"
#include "window/events.h"
#include "window/speaker.h"
#include "window/ttf_text.h"

/* In seconds. */
#define FRAME_TIME (1.0 / 60)
#define IDLE_TIME 0.2 /* between looks at a picture that has stood still for a while */
#define STILL_TIME 0.5
#define POLL_TIME 0.012
#define POINTER_TIME 2.0 /* for which it stays in sight on a full screen */

typedef struct {
    SDL_Window *window;
    SDL_Renderer *renderer;
    SDL_Texture *texture;
    cairo_surface_t *picture; /* as large as the texture */
    Size size;                /* in real pixels, however dense they are */
    TtfText *ttf_text;
    Speaker speaker;
    Ui ui;
    Events events;
    FlashGuard guard;
    uint64_t digest;   /* of the scene on the screen */
    double changed_at; /* when that was new */
    bool full_screen;
} Window;

static bool start_video(Error *error)
{
    /* Under X11, SDL garbles a title that is not ASCII unless the locale's characters are UTF-8. */
    if (!setlocale(LC_CTYPE, "C.UTF-8"))
        setlocale(LC_CTYPE, "");
    SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
    SDL_SetHint(SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR, "0");
    SDL_SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");
    SDL_SetHint(SDL_HINT_VIDEO_MINIMIZE_ON_FOCUS_LOSS, "0");
    /* With no display SDL falls back, unasked, on drivers that show nothing. */
    const bool asked = SDL_getenv("SDL_VIDEODRIVER") != NULL;
    const bool started = (asked || system_may_have_display()) && SDL_Init(SDL_INIT_VIDEO) == 0;
    if (asked && !started)
        return FAIL(error,
                    "cannot open a window (%s); check SDL_VIDEODRIVER, or add -o picture.png",
                    SDL_GetError());
    const char *driver = started ? SDL_GetCurrentVideoDriver() : NULL;
    const bool blind = driver && (strcmp(driver, "offscreen") == 0 || strcmp(driver, "dummy") == 0);
    return (driver && (asked || !blind)) ||
           FAIL(error, "there is no display to open a window on; add -o picture.png to get the "
                       "picture as a file");
}

static bool check_display(int display, Error *error)
{
    const int count = SDL_GetNumVideoDisplays();
    if (display < count)
        return true;
    error_set(error, "--display: there is no screen %d; choose", display);
    for (int i = 0; i < count; i++) {
        SDL_Rect bounds = {0};
        SDL_GetDisplayBounds(i, &bounds);
        error_append(error, "%s %d (%dx%d)", i > 0 ? " or" : "", i, bounds.w, bounds.h);
    }
    if (count == 1)
        error_append(error, ", or have the system extend the desktop to the projector");
    return false;
}

static Size size_for_screen(int display)
{
    SDL_Rect screen = {0, 0, SIZE_USUAL.width, SIZE_USUAL.height};
    SDL_GetDisplayUsableBounds(display, &screen);
    const double width = 0.8 * lesser(screen.w, screen.h * 16.0 / 9);
    return (Size){(int)width, (int)(width * 9 / 16)};
}

static bool window_open(Window *window, WindowPlacement placement, Error *error)
{
    if (!start_video(error) || !check_display(placement.display, error) ||
        !(window->ttf_text = ttf_text_open(error)))
        return false;
    const Size size =
        placement.size.width > 0 ? placement.size : size_for_screen(placement.display);
    const int place = (int)SDL_WINDOWPOS_CENTERED_DISPLAY((unsigned)placement.display);
    window->window = SDL_CreateWindow("sharkfin", place, place, size.width, size.height,
                                      SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI);
    window->renderer = window->window ? SDL_CreateRenderer(window->window, -1, 0) : NULL;
    if (!window->renderer)
        return FAIL(error, "cannot open a window (%s); try with SDL_RENDER_DRIVER=software",
                    SDL_GetError());
    SDL_SetWindowMinimumSize(window->window, SIZE_LEAST.width, SIZE_LEAST.height);
    SDL_DisableScreenSaver();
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
    speaker_close(&window->speaker);
    ttf_text_close(window->ttf_text);
    SDL_Quit();
}

static bool fit_picture(Window *window, Error *error)
{
    Size size = SIZE_LEAST;
    SDL_GetRendererOutputSize(window->renderer, &size.width, &size.height);
    size.width = (int)clamp(size.width, SIZE_LEAST.width, SIZE_MOST.width);
    size.height = (int)clamp(size.height, SIZE_LEAST.height, SIZE_MOST.height);
    Size points = size;
    SDL_GetWindowSize(window->window, &points.width, &points.height);
    window->events.density =
        (Point){size.width / greater(points.width, 1), size.height / greater(points.height, 1)};
    if (window->texture && !window->events.lost_texture && size.width == window->size.width &&
        size.height == window->size.height)
        return true;
    drop_picture(window);
    window->size = size;
    window->events.lost_texture = false;
    window->events.stale = true;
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
    char *words = scene_in_words(scene);
    const Dialog *dialog = window->ui.dialog;
    char *title = dialog ? text_format("%s \u2014 %s \u2014 sharkfin", dialog->title, words)
                         : text_format("%s \u2014 sharkfin", words);
    if (strcmp(title, SDL_GetWindowTitle(window->window)) != 0)
        SDL_SetWindowTitle(window->window, title);
    free(title);
    free(words);
}

/* For tests, and other programs that work the window. */
static void list_widgets(const Window *window)
{
    const char *path = SDL_getenv("SHARKFIN_WIDGET_LIST");
    Output output;
    Error unused;
    if (path && output_open(&output, path, &unused)) {
        ui_write_widgets(&window->ui, output.file);
        output_close(&output, true, &unused);
    }
}

/* It has no cairo context, so it can only be measured with. */
static Canvas canvas_of(const Window *window)
{
    const Workspace *workspace = window->ui.workspace;
    return (Canvas){NULL, window->size.width, window->size.height,
                    &workspace->themes[workspace->theme], ttf_text_renderer(window->ttf_text)};
}

/* Skips a picture that is unchanged, or that would make the screen flash too often. */
static void draw(Window *window, const Scene *scene, double now)
{
    Canvas canvas = canvas_of(window);
    const uint64_t digest = scene_digest(scene) + (uintptr_t)canvas.theme;
    if (digest == window->digest && !window->events.stale)
        return;
    canvas.cairo = cairo_create(window->picture);
    paint_scene(&canvas, scene);
    cairo_destroy(canvas.cairo);
    window->changed_at = now;
    if (!flash_allows(&window->guard, window->picture, system_clock()))
        return;
    window->digest = digest;
    window->events.stale = false;
    SDL_UpdateTexture(window->texture, NULL, cairo_image_surface_get_data(window->picture),
                      cairo_image_surface_get_stride(window->picture));
    SDL_RenderCopy(window->renderer, window->texture, NULL, NULL);
    SDL_RenderPresent(window->renderer);
    set_title(window, scene);
    list_widgets(window);
}

static void follow_full_screen(Window *window, const Workspace *workspace, double now)
{
    const bool shows_pointer =
        !workspace->full_screen || now < window->events.pointed_at + POINTER_TIME;
    if (workspace->full_screen != window->full_screen)
        SDL_SetWindowFullscreen(window->window,
                                workspace->full_screen ? SDL_WINDOW_FULLSCREEN_DESKTOP : 0);
    window->full_screen = workspace->full_screen;
    window->ui.is_pointing &= shows_pointer;
    SDL_ShowCursor(shows_pointer);
}

/* SDL_WaitEventTimeout wakes itself through a second X11 connection. If that message reaches the
 * server after the window has closed, Xlib ends the process; so this polls. */
static void wait_for_events(Window *window, Workspace *workspace, double now)
{
    const bool is_still = now > window->changed_at + STILL_TIME &&
                          !workspace_is_sounding(workspace) && !workspace_is_loading(workspace);
    const double pause = is_still ? IDLE_TIME : FRAME_TIME;
    const double until = workspace->scope.complete ? now + pause : now;
    for (bool stirred = false;;) {
        stirred |= events_take(&window->events, &window->ui);
        const double left = (stirred ? lesser(until, now + FRAME_TIME) : until) - system_clock();
        if (left <= 0 || window->ui.is_out_of_date)
            return;
        SDL_Delay((Uint32)ceil(1000 * lesser(left, POLL_TIME)));
    }
}

static bool window_run(Workspace *workspace, WindowPlacement placement, const Progress *progress,
                       Error *error)
{
    Window *window = NEW(Window);
    ui_open(&window->ui, workspace);
    bool fine = window_open(window, placement, error);
    for (double last = system_clock(); fine && !workspace->quit;) {
        const double now = system_clock();
        follow_full_screen(window, workspace, now);
        fine = fit_picture(window, error) && progress_report(progress, NULL, NAN, error);
        if (!fine)
            break;
        workspace->size = window->size;
        /* After a stall, such as a closed lid, time goes on from where it was. */
        const Canvas canvas = canvas_of(window);
        const Scene *scene = ui_tick(&window->ui, &canvas, lesser(now - last, 2 * IDLE_TIME));
        last = now;
        draw(window, scene, now);
        speaker_feed(&window->speaker, workspace);
        wait_for_events(window, workspace, now);
    }
    window_close(window);
    ui_close(&window->ui);
    free(window);
    return fine;
}

const WindowModule window_module = {window_run};
