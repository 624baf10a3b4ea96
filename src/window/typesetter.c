#include "window/typesetter.h"

#include <SDL_ttf.h>
#include <stdlib.h>

enum { FONT_LIMIT = 24, PHRASE_LIMIT = 512 };

typedef struct {
    const Face *face;
    double size;
    TTF_Font *opened;
} OpenFont;

typedef struct {
    char *text;
    const Face *face;
    double size;
    int width, ascent;
    cairo_surface_t *mask; /* NULL until it is first painted */
} Phrase;

struct Typesetter {
    Faces *faces;
    OpenFont fonts[FONT_LIMIT];
    size_t fonts_opened;
    Phrase phrases[PHRASE_LIMIT]; /* by hash; a newcomer takes the place of the last */
};

/* Returns NULL if the font cannot be opened. */
static TTF_Font *open_font(Typesetter *typesetter, const Snippet *snippet)
{
    for (size_t i = 0; i < FONT_LIMIT; i++)
        if (typesetter->fonts[i].face == snippet->face &&
            typesetter->fonts[i].size == snippet->size)
            return typesetter->fonts[i].opened;

    OpenFont *slot = &typesetter->fonts[typesetter->fonts_opened++ % FONT_LIMIT];
    if (slot->opened)
        TTF_CloseFont(slot->opened);
    const int size = (int)greater(snippet->size, 1);
    *slot = (OpenFont){snippet->face, snippet->size,
                       TTF_OpenFontIndex(snippet->face->path, size, snippet->face->index)};
    if (slot->opened)
        TTF_SetFontHinting(slot->opened, TTF_HINTING_LIGHT);
    return slot->opened;
}

static void forget(Phrase *phrase)
{
    free(phrase->text);
    cairo_surface_destroy(phrase->mask);
    *phrase = (Phrase){0};
}

static Phrase *find_phrase(Typesetter *typesetter, const Snippet *snippet)
{
    size_t hash = (size_t)snippet->size;
    for (const char *at = snippet->text; *at; at++)
        hash = hash * 31 + (unsigned char)*at;
    Phrase *phrase = &typesetter->phrases[hash % PHRASE_LIMIT];
    if (phrase->face == snippet->face && phrase->size == snippet->size &&
        strcmp(phrase->text, snippet->text) == 0)
        return phrase;

    forget(phrase);
    *phrase =
        (Phrase){.text = text_copy(snippet->text), .face = snippet->face, .size = snippet->size};
    TTF_Font *opened = open_font(typesetter, snippet);
    if (opened && TTF_SizeUTF8(opened, snippet->text, &phrase->width, NULL) == 0)
        phrase->ascent = TTF_FontAscent(opened);
    return phrase;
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

static double width(const Canvas *canvas, const Snippet *snippet)
{
    return find_phrase(canvas->lettering.context, snippet)->width;
}

static void paint(const Canvas *canvas, const Snippet *snippet, Point start)
{
    Typesetter *typesetter = canvas->lettering.context;
    Phrase *phrase = find_phrase(typesetter, snippet);
    if (!phrase->mask)
        phrase->mask = render(open_font(typesetter, snippet), snippet->text);
    if (phrase->mask)
        cairo_mask_surface(canvas->cairo, phrase->mask, start.x, start.y - phrase->ascent);
}

Lettering typesetter_lettering(Typesetter *typesetter)
{
    return (Lettering){width, paint, typesetter->faces, typesetter};
}

static bool can_set_type(Typesetter *typesetter, Error *error)
{
    Slice sample = slice_of("0");
    const Snippet snippet = {.face = faces_choose(typesetter->faces, false, &sample), .size = 12};
    return open_font(typesetter, &snippet) ||
           FAIL(error, "%s: cannot open this font (%s); reinstall it", snippet.face->path,
                TTF_GetError());
}

Typesetter *typesetter_open(Error *error)
{
    if (TTF_Init() != 0) {
        error_set(error, "cannot start SDL_ttf (%s); reinstall it", TTF_GetError());
        return NULL;
    }
    Typesetter *typesetter = NEW(Typesetter);
    typesetter->faces = faces_open(error);
    if (typesetter->faces && can_set_type(typesetter, error))
        return typesetter;
    typesetter_close(typesetter);
    return NULL;
}

void typesetter_close(Typesetter *typesetter)
{
    if (!typesetter)
        return;
    for (size_t i = 0; i < PHRASE_LIMIT; i++)
        forget(&typesetter->phrases[i]);
    for (size_t i = 0; i < FONT_LIMIT; i++)
        if (typesetter->fonts[i].opened)
            TTF_CloseFont(typesetter->fonts[i].opened);
    faces_close(typesetter->faces);
    free(typesetter);
    TTF_Quit();
}
