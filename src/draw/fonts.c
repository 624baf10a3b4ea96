#include "draw/fonts.h"

#include <fontconfig/fontconfig.h>

#define FAMILY "DejaVu Sans"

typedef struct {
    Face face;
    FcCharSet *characters;
} Candidate;

/* The faces of one weight, the nearest to ours first. Each adds some characters. */
typedef struct {
    FcFontSet *set; /* owns what the candidates point to */
    Candidate *candidates;
    size_t count;
} FaceList;

struct Fonts {
    FaceList weights[2]; /* regular and bold */
};

static const char *property(const FcPattern *font, const char *name)
{
    FcChar8 *value;
    return FcPatternGetString(font, name, 0, &value) == FcResultMatch ? (const char *)value : NULL;
}

/* Bitmaps, such as coloured emoji, cannot be set at every size or in an ink of ours. */
static bool consider(const FcPattern *font, Candidate *candidate)
{
    FcBool outline = FcFalse;
    int weight = FC_WEIGHT_REGULAR;
    int index = 0;
    FcPatternGetBool(font, FC_OUTLINE, 0, &outline);
    FcPatternGetInteger(font, FC_WEIGHT, 0, &weight);
    FcPatternGetInteger(font, FC_INDEX, 0, &index);
    candidate->face = (Face){property(font, FC_FAMILY), weight >= FC_WEIGHT_DEMIBOLD,
                             property(font, FC_FILE), index};
    return outline && candidate->face.family && candidate->face.path &&
           FcPatternGetCharSet(font, FC_CHARSET, 0, &candidate->characters) == FcResultMatch;
}

static FaceList rank(const char *name)
{
    FcPattern *wanted = FcNameParse((const FcChar8 *)name);
    FcConfigSubstitute(NULL, wanted, FcMatchPattern);
    FcDefaultSubstitute(wanted);
    FcResult result;
    FaceList ranking = {.set = FcFontSort(NULL, wanted, FcTrue, NULL, &result)};
    FcPatternDestroy(wanted);

    const size_t found = ranking.set ? (size_t)ranking.set->nfont : 0;
    ranking.candidates = memory_allocate(found, sizeof *ranking.candidates);
    for (size_t i = 0; i < found; i++)
        ranking.count += consider(ranking.set->fonts[i], &ranking.candidates[ranking.count]);
    return ranking;
}

Fonts *fonts_open(Error *error)
{
    Fonts *fonts = NEW(Fonts);
    fonts->weights[false] = rank(FAMILY ",sans");
    fonts->weights[true] = rank(FAMILY ",sans:bold");
    if (fonts->weights[false].count > 0 && fonts->weights[true].count > 0)
        return fonts;
    error_set(error, "this system has no font to draw with; install " FAMILY
                     " (on Debian and Ubuntu, fonts-dejavu-core)");
    fonts_close(fonts);
    return NULL;
}

void fonts_close(Fonts *fonts)
{
    if (!fonts)
        return;
    for (size_t i = 0; i < COUNT_OF(fonts->weights); i++) {
        free(fonts->weights[i].candidates);
        if (fonts->weights[i].set)
            FcFontSetDestroy(fonts->weights[i].set);
    }
    free(fonts);
}

/* Steps over one character. What no face has is left to the first, which draws a box. */
static const Face *take_character(const FaceList *ranking, Slice *text)
{
    FcChar32 character = ' ';
    const int length =
        FcUtf8ToUcs4((const FcChar8 *)text->at, &character, (int)slice_length(*text));
    text->at += length > 0 ? length : 1;
    for (size_t i = 0; i < ranking->count; i++)
        if (FcCharSetHasChar(ranking->candidates[i].characters, character))
            return &ranking->candidates[i].face;
    return &ranking->candidates[0].face;
}

const Face *fonts_choose(const Fonts *fonts, bool bold, Slice *text)
{
    const FaceList *ranking = &fonts->weights[bold];
    Slice rest = *text;
    const Face *face = take_character(ranking, &rest);
    do
        text->end = rest.at;
    while (!slice_is_empty(rest) && take_character(ranking, &rest) == face);
    return face;
}
