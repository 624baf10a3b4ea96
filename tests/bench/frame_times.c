/* Times the window's frames at 1920 by 1080, with no window: the scene, the painting and the check
 * for flashing.
 *
 *   frame-times zoom FILE [OPTIONS]   at each timebase, in milliseconds: the median, the slowest,
 *                                     and the median of cairo alone, clearing and stroking three
 * traces frame-times show FILE MINUTES     goes through its slides for that long, turning their
 * knobs */
#include <stdlib.h>

#include "app/document.h"
#include "base/number.h"
#include "base/numbers.h"
#include "cli/options.h"
#include "draw/flash.h"
#include "draw/paint.h"
#include "ui/keys.h"
#include "ui/ui.h"
#include "window/ttf_text.h"

enum { WIDTH = 1920, HEIGHT = 1080, FRAMES = 41 };

static Workspace workspace;
static Ui ui;
static FlashGuard guard;
static Canvas canvas;

static void draw_frame(double seconds)
{
    paint_scene(&canvas, ui_tick(&ui, &canvas, seconds));
    flash_allows(&guard, cairo_get_target(canvas.cairo), system_clock());
}

static void draw_bare(double seconds)
{
    cairo_save(canvas.cairo);
    cairo_set_source_rgb(canvas.cairo, 0, 0, 0);
    cairo_paint(canvas.cairo);
    cairo_set_line_width(canvas.cairo, 6);
    for (int trace = 1; trace <= 3; trace++) {
        for (int x = 160; x < 1760; x++)
            cairo_line_to(canvas.cairo, x, 540 + 300 * sin(x * trace / 100.0 + seconds));
        cairo_set_source_rgb(canvas.cairo, 1, trace / 3.0, 0);
        cairo_stroke(canvas.cairo);
    }
    cairo_restore(canvas.cairo);
}

static double milliseconds_of(void (*draw)(double seconds))
{
    const double start = system_clock();
    draw(1.0 / 60);
    return 1000 * (system_clock() - start);
}

/* The two take turns, since a shared machine's speed drifts from second to second. */
static void time_frames(double division)
{
    double ours[FRAMES];
    double bare[FRAMES];
    double slowest = 0;
    for (size_t i = 0; i < FRAMES; i++) {
        bare[i] = milliseconds_of(draw_bare);
        ours[i] = milliseconds_of(draw_frame);
        slowest = greater(slowest, ours[i]);
    }
    printf("%g %.3f %.3f %.3f\n", division, numbers_median(ours, FRAMES), slowest,
           numbers_median(bare, FRAMES));
}

static void zoom_through(void)
{
    draw_frame(0);
    for (int i = 0; i < 40; i++)
        keys_press(&ui, '+');
    for (double last = 0; workspace.scope.frame.span != last; keys_press(&ui, '-')) {
        last = workspace.scope.frame.span;
        time_frames(frame_division(&workspace.scope.frame));
    }
}

/* Each slide lasts an equal time. It moves on five times a second, and every two seconds a
 * knob is turned and it is painted. */
static void give_lecture(double minutes)
{
    static const uint32_t keys[] = {KEY_UP, 'r', 'c', 'f', KEY_DOWN, 'R', 'C', 'F'};
    const size_t frames = (size_t)(minutes * 60 * 5) / workspace.documents.count;
    for (size_t slide = 0; slide < workspace.documents.count;
         slide++, workspace_step(&workspace, 1)) {
        for (size_t i = 0; i < frames; i++) {
            keys_press(&ui, i % 10 ? 0 : keys[i / 10 % COUNT_OF(keys)]);
            if (i % 10 == 0)
                draw_frame(0.2);
            else
                ui_tick(&ui, &canvas, 0.2);
            while (!workspace.scope.complete)
                workspace_tick(&workspace, 0);
        }
    }
}

static bool open_workspace(const Request *request, const char *name)
{
    LoadedFile file;
    Documents documents = {0};
    TtfText *ttf_text = ttf_text_open(request->error);
    if (!ttf_text || !load_file(request, name, &file) ||
        !documents_make(request, &file, &documents))
        return false;
    workspace_open(&workspace, &documents, 0);
    ui_open(&ui, &workspace);
    workspace.size = (Size){WIDTH, HEIGHT};
    canvas = (Canvas){cairo_create(cairo_image_surface_create(CAIRO_FORMAT_RGB24, WIDTH, HEIGHT)),
                      WIDTH, HEIGHT, workspace.themes, ttf_text_renderer(ttf_text)};
    return theme_load(THEME_USUAL, workspace.themes, request->error);
}

int main(int count, char **arguments)
{
    Error error = {"see the top of frame_times.c for its use"};
    Options options;
    const bool parsed = options_parse(count, arguments, &options, &error) && options.word_count > 1;
    if (!parsed || !open_workspace(&options.request, options.words[1])) {
        fprintf(stderr, "%s\n", error.message);
        return EXIT_FAILURE;
    }
    if (options.word_count == 2)
        zoom_through();
    else
        give_lecture(strtod(options.words[2], NULL));
    return EXIT_SUCCESS;
}
