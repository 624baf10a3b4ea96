#include "draw/theme.h"

#include "platform/data.h"
#include "platform/system.h"
#include "json/field.h"

static const char *const keys[INK_COUNT + 1] = {
    [INK_BACKGROUND] = "background",
    [INK_SCREEN] = "screen",
    [INK_GRID] = "grid",
    [INK_FRAME] = "frame",
    [INK_TEXT] = "text",
    [INK_MUTED] = "muted",
    [INK_PIN] = "pin",
    [INK_OUT] = "out",
    [INK_THIRD] = "third",
    [INK_FOURTH] = "fourth",
};

static bool read_colour(const Field *field, Colour *colour)
{
    if (!field_required(field, "\"#4fd8ff\""))
        return false;
    const char *text = cJSON_GetStringValue(field->value);
    if (!text || text[0] != '#' || strlen(text) != 7 ||
        strspn(text + 1, "0123456789abcdefABCDEF") != 6)
        return FIELD_FAIL(field, "write a colour as \"#4fd8ff\": red, green and blue in hex");
    const unsigned long rgb = strtoul(text + 1, NULL, 16);
    *colour = (Colour){(double)(rgb >> 16) / 255, (double)(rgb >> 8 & 0xff) / 255,
                       (double)(rgb & 0xff) / 255};
    return true;
}

static double linear(double part)
{
    return part <= 0.04045 ? part / 12.92 : pow((part + 0.055) / 1.055, 2.4);
}

double colour_luminance(Colour colour)
{
    return 0.2126 * linear(colour.red) + 0.7152 * linear(colour.green) +
           0.0722 * linear(colour.blue);
}

static double colour_contrast(Colour a, Colour b)
{
    const double ratio = (colour_luminance(a) + 0.05) / (colour_luminance(b) + 0.05);
    return greater(ratio, 1 / ratio);
}

static Colour legible(const Theme *theme, Colour colour)
{
    const Colour text = theme->colours[INK_TEXT];
    for (int step = 0;
         step < 100 && lesser(colour_contrast(colour, theme->colours[INK_BACKGROUND]),
                              colour_contrast(colour, theme->colours[INK_SCREEN])) < 7.1;
         step++)
        colour =
            (Colour){0.97 * colour.red + 0.03 * text.red, 0.97 * colour.green + 0.03 * text.green,
                     0.97 * colour.blue + 0.03 * text.blue};
    return colour;
}

double theme_veil(const Theme *theme)
{
    const Colour screen = theme->colours[INK_SCREEN];
    const double least_contrast = 3.1;
    int percent = 70;
    for (Ink ink = INK_PIN; ink < INK_COUNT; ink++) {
        const Colour trace = theme->colours[ink];
        for (; percent > 0; percent--) {
            const double veil = percent / 100.0;
            const Colour seen = {trace.red + veil * (screen.red - trace.red),
                                 trace.green + veil * (screen.green - trace.green),
                                 trace.blue + veil * (screen.blue - trace.blue)};
            if (colour_contrast(seen, screen) >= least_contrast)
                break;
        }
    }
    return percent / 100.0;
}

static bool read_theme(const char *path, Theme *theme, Error *error)
{
    cJSON *json = json_read_file(path, error);
    if (!json)
        return false;
    const Field root = field_root(json, path, error);
    bool fine = field_object(&root, keys);
    for (size_t ink = 0; fine && ink < INK_COUNT; ink++) {
        fine = read_colour(MEMBER(&root, keys[ink]), &theme->colours[ink]);
    }
    for (size_t ink = 0; fine && ink < INK_COUNT; ink++)
        theme->text_colours[ink] = legible(theme, theme->colours[ink]);
    cJSON_Delete(json);
    return fine;
}

bool theme_load(const char *name, Theme *theme, Error *error)
{
    char *bundled = data_find(DATA_THEMES, name);
    if (bundled || system_path_kind(name) != PATH_MISSING) {
        const bool read = read_theme(bundled ? bundled : name, theme, error);
        free(bundled);
        return read;
    }
    Names names = data_names(DATA_THEMES);
    error_set(error, "there is no theme called \"%s\"; ", name);
    if (names.count == 0)
        error_append(error, "the bundled files are missing, so set SHARKFIN_DATA to their folder");
    else
        error_append(error, "give a theme file, or one of: ");
    for (size_t i = 0; i < names.count; i++)
        error_append(error, "%s%s", i > 0 ? ", " : "", names.items[i]);
    names_free(&names);
    return false;
}
