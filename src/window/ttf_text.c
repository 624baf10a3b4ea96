#include "window/ttf_text.h"

#include <SDL_ttf.h>

enum { FONT_LIMIT = 24, PHRASE_LIMIT = 512 };

typedef struct {
    const Face *face;
    double size;
    TTF_Font *font;
} OpenFont;

typedef struct {
    char *text;
    const Face *face;
    double size;
    int width, ascent;
    cairo_surface_t *mask; /* NULL until it is first painted */
} CachedText;

struct TtfText {
    Fonts *fonts;
    OpenFont opened[FONT_LIMIT];
    size_t fonts_opened;
    CachedText cache[PHRASE_LIMIT]; /* by hash; a newcomer takes the place of the last */
};

/* Returns NULL if the font cannot be opened. */
static TTF_Font *open_font(TtfText *ttf_text, const TextRun *run)
{
    for (size_t i = 0; i < FONT_LIMIT; i++)
        if (ttf_text->opened[i].face == run->face && ttf_text->opened[i].size == run->size)
            return ttf_text->opened[i].font;

    OpenFont *slot = &ttf_text->opened[ttf_text->fonts_opened++ % FONT_LIMIT];
    if (slot->font)
        TTF_CloseFont(slot->font);
    const int size = (int)greater(run->size, 1);
    *slot = (OpenFont){run->face, run->size,
                       TTF_OpenFontIndex(run->face->path, size, run->face->index)};
    if (slot->font)
        TTF_SetFontHinting(slot->font, TTF_HINTING_LIGHT);
    return slot->font;
}

static void forget(CachedText *cached)
{
    free(cached->text);
    cairo_surface_destroy(cached->mask);
    *cached = (CachedText){0};
}

static CachedText *find_phrase(TtfText *ttf_text, const TextRun *run)
{
    size_t hash = (size_t)run->size;
    for (const char *at = run->text; *at; at++)
        hash = hash * 31 + (unsigned char)*at;
    CachedText *cached = &ttf_text->cache[hash % PHRASE_LIMIT];
    if (cached->face == run->face && cached->size == run->size &&
        strcmp(cached->text, run->text) == 0)
        return cached;

    forget(cached);
    *cached = (CachedText){.text = text_copy(run->text), .face = run->face, .size = run->size};
    TTF_Font *opened = open_font(ttf_text, run);
    if (opened && TTF_SizeUTF8(opened, run->text, &cached->width, NULL) == 0)
        cached->ascent = TTF_FontAscent(opened);
    return cached;
}

/* Shaded text is one byte of coverage to a pixel, which is just what cairo takes as a mask. */
static cairo_surface_t *render(TTF_Font *font, const char *text)
{
    const SDL_Color white = {255, 255, 255, 255};
    const SDL_Color black = {0, 0, 0, 255};
    SDL_Surface *shaded = font ? TTF_RenderUTF8_Shaded(font, text, white, black) : NULL;
    if (!shaded)
        return NULL;
    cairo_surface_t *mask = cairo_image_surface_create(CAIRO_FORMAT_A8, shaded->w, shaded->h);
    unsigned char *rows = cairo_image_surface_get_data(mask);
    const ptrdiff_t stride = cairo_image_surface_get_stride(mask);
    for (ptrdiff_t y = 0; rows && y < shaded->h; y++)
        memcpy(rows + y * stride, (const char *)shaded->pixels + y * shaded->pitch,
               (size_t)shaded->w);
    cairo_surface_mark_dirty(mask);
    SDL_FreeSurface(shaded);
    return mask;
}

static double width(const Canvas *canvas, const TextRun *run)
{
    return find_phrase(canvas->text_renderer.context, run)->width;
}

static void paint(const Canvas *canvas, const TextRun *run, Point start)
{
    TtfText *ttf_text = canvas->text_renderer.context;
    CachedText *cached = find_phrase(ttf_text, run);
    if (!cached->mask)
        cached->mask = render(open_font(ttf_text, run), run->text);
    if (cached->mask)
        cairo_mask_surface(canvas->cairo, cached->mask, start.x, start.y - cached->ascent);
}

TextRenderer ttf_text_renderer(TtfText *ttf_text)
{
    return (TextRenderer){width, paint, ttf_text->fonts, ttf_text};
}

static bool can_set_type(TtfText *ttf_text, Error *error)
{
    Slice sample = slice_of("0");
    const TextRun run = {.face = fonts_choose(ttf_text->fonts, false, &sample), .size = 12};
    return open_font(ttf_text, &run) || FAIL(error, "%s: cannot open this font (%s); reinstall it",
                                             run.face->path, TTF_GetError());
}

TtfText *ttf_text_open(Error *error)
{
    if (TTF_Init() != 0) {
        error_set(error, "cannot start SDL_ttf (%s); reinstall it", TTF_GetError());
        return NULL;
    }
    TtfText *ttf_text = NEW(TtfText);
    ttf_text->fonts = fonts_open(error);
    if (ttf_text->fonts && can_set_type(ttf_text, error))
        return ttf_text;
    ttf_text_close(ttf_text);
    return NULL;
}

void ttf_text_close(TtfText *ttf_text)
{
    if (!ttf_text)
        return;
    for (size_t i = 0; i < PHRASE_LIMIT; i++)
        forget(&ttf_text->cache[i]);
    for (size_t i = 0; i < FONT_LIMIT; i++)
        if (ttf_text->opened[i].font)
            TTF_CloseFont(ttf_text->opened[i].font);
    fonts_close(ttf_text->fonts);
    free(ttf_text);
    TTF_Quit();
}
