/* A show with no window, for the tests to play with. Each test has a process of its own. */
#pragma once

#include "app/workspace.h"
#include "support.h"
#include "ui/pointer.h"
#include "ui/ui.h"

enum { LECTURE_SLIDES = 12 };

extern Workspace workspace;
extern Ui ui;
extern const Scene *const scene;

/* At first the canvas has a thousand columns. */
void open_on(const char *json);

/* Where sketches cannot be run, a slide that has one gives way to the shark fin. */
void open_lecture(size_t slide);
void close_stage(void);

/* Lets time pass, and completes the scene. */
void pass(double seconds);

/* One frame, complete or not. */
void tick(double seconds);

/* Clicks the widget of that name, and waits for whatever that loads. */
void click(const char *name);
void type(const char *keys);

/* Types a value and presses Enter; the second leaves the scene as it was. */
void enter(const char *text);
void enter_only(const char *text);

const Plot *plot_named(const char *name);

/* Paints the scene, and returns the canvas; it is good until the next call. */
Canvas paint(const TextRenderer *text_renderer, Layout *layout);
Layout lay_out(void);
