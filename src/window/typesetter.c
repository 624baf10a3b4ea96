#include "window/typesetter.h"

#include <SDL_ttf.h>
#include <fontconfig/fontconfig.h>
#include <stdlib.h>

enum { FONT_LIMIT = 16, PHRASE_LIMIT = 512 };

typedef struct {
    char *path;
    int index;
} Face;

typedef struct {
    Font font;
    TTF_Font *opened;
} OpenFont;

typedef struct {
    char *text;
    Font font;
    int width, ascent;
    cairo_surface_t *mask; /* NULL until it is first painted */
} Phrase;

struct Typesetter {
    Face faces[2]; /* regular and bold */
    OpenFont fonts[FONT_LIMIT];
    size_t fonts_opened;
    Phrase phrases[PHRASE_LIMIT]; /* by hash; a newcomer takes the place of the last */
};

/* Fontconfig gives the nearest that the system has. */
static Face find_face(const char *name)
{
    Face face = {0};
    FcPattern *wanted = FcNameParse((const FcChar8 *)name);
    FcConfigSubstitute(NULL, wanted, FcMatchPattern);
    FcDefaultSubstitute(wanted);
    FcResult result;
    FcPattern *found = FcFontMatch(NULL, wanted, &result);
    FcChar8 *path;
    if (found && FcPatternGetString(found, FC_FILE, 0, &path) == FcResultMatch) {
        face.path = text_copy((const char *)path);
        FcPatternGetInteger(found, FC_INDEX, 0, &face.index);
    }
    if (found)
        FcPatternDestroy(found);
    FcPatternDestroy(wanted);
    return face;
}

static bool same_font(Font a, Font b)
{
    return a.size == b.size && a.bold == b.bold;
}

/* Returns NULL if the font cannot be opened. */
static TTF_Font *open_font(Typesetter *typesetter, Font font)
{
    for (size_t i = 0; i < FONT_LIMIT; i++)
        if (typesetter->fonts[i].opened && same_font(typesetter->fonts[i].font, font))
            return typesetter->fonts[i].opened;

    const Face *face = &typesetter->faces[font.bold];
    OpenFont *slot = &typesetter->fonts[typesetter->fonts_opened++ % FONT_LIMIT];
    if (slot->opened)
        TTF_CloseFont(slot->opened);
    const int size = (int)greater(font.size, 1);
    *slot = (OpenFont){font, face->path ? TTF_OpenFontIndex(face->path, size, face->index) : NULL};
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

static Phrase *find_phrase(Typesetter *typesetter, Font font, const char *text)
{
    size_t hash = (size_t)font.size;
    for (const char *at = text; *at; at++)
        hash = hash * 31 + (unsigned char)*at;
    Phrase *phrase = &typesetter->phrases[hash % PHRASE_LIMIT];
    if (phrase->text && same_font(phrase->font, font) && strcmp(phrase->text, text) == 0)
        return phrase;

    forget(phrase);
    *phrase = (Phrase){.text = text_copy(text), .font = font};
    TTF_Font *opened = open_font(typesetter, font);
    if (opened && TTF_SizeUTF8(opened, text, &phrase->width, NULL) == 0)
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

static double width(const Canvas *canvas, Font font, const char *text)
{
    return find_phrase(canvas->lettering.context, font, text)->width;
}

static void paint(const Canvas *canvas, Font font, Point start, const char *text)
{
    Typesetter *typesetter = canvas->lettering.context;
    Phrase *phrase = find_phrase(typesetter, font, text);
    if (!phrase->mask)
        phrase->mask = render(open_font(typesetter, font), text);
    if (phrase->mask)
        cairo_mask_surface(canvas->cairo, phrase->mask, start.x, start.y - phrase->ascent);
}

Lettering typesetter_lettering(Typesetter *typesetter)
{
    return (Lettering){width, paint, typesetter};
}

Typesetter *typesetter_open(Error *error)
{
    if (TTF_Init() != 0) {
        error_set(error, "cannot start SDL_ttf (%s); reinstall it", TTF_GetError());
        return NULL;
    }
    Typesetter *typesetter = NEW(Typesetter);
    typesetter->faces[false] = find_face(CANVAS_FONT_FAMILY ",sans:scalable=true");
    typesetter->faces[true] = find_face(CANVAS_FONT_FAMILY ",sans:bold:scalable=true");
    if (open_font(typesetter, (Font){12, false}) && open_font(typesetter, (Font){12, true}))
        return typesetter;
    error_set(error, CANVAS_NO_FONT);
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
    for (size_t i = 0; i < COUNT_OF(typesetter->faces); i++)
        free(typesetter->faces[i].path);
    free(typesetter);
    TTF_Quit();
}
