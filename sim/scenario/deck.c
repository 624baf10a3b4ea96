#include "scenario/deck.h"

#include "base/path.h"
#include "platform/data.h"
#include "platform/system.h"
#include "scenario/override.h"
#include "json/field.h"

enum { CHANGE_LIMIT = 100 };

bool deck_recognise(const cJSON *root)
{
    return cJSON_IsArray(root) || cJSON_GetObjectItemCaseSensitive(root, "slides");
}

/* A bare name that is no file beside the deck may be a bundled one's. */
static char *locate(const char *deck_path, const char *name, bool may_be_example)
{
    char *path = path_beside(deck_path, name);
    if (strpbrk(name, "./") || system_path_kind(path) != PATH_MISSING)
        return path;
    free(path);
    path = may_be_example ? data_find(DATA_EXAMPLES, name) : NULL;
    return path ? path : text_copy(name);
}

static bool read_name(const Field *field, char **path)
{
    char *name = NULL;
    const bool read = field_path(field, &name) &&
                      (!name || (*name && strcmp(name, "-") != 0) ||
                       FIELD_FAIL(field, "name a file, or an example such as \"shark-fin\""));
    *path = read && name ? locate(field->file, name, true) : NULL;
    free(name);
    return read;
}

static bool check_changes(const Field *field)
{
    if (field->value && !cJSON_IsObject(field->value))
        return FIELD_FAIL(field, "write keys and their values, as in {\"source.duty\": \"25%%\"}");
    if (cJSON_GetArraySize(field->value) > CHANGE_LIMIT)
        return FIELD_FAIL(field, "it has over %d keys; put them in a scenario of its own",
                          CHANGE_LIMIT);
    for (const cJSON *item = field->value ? field->value->child : NULL; item; item = item->next)
        if (cJSON_GetObjectItemCaseSensitive(field->value, item->string) != item)
            return FIELD_FAIL(field, "\"%.60s\" is given twice; remove one", item->string);
    return true;
}

static bool read_slide(const Field *item, Slide *slide)
{
    static const char *const keys[] = {"scenario", "title",   "caption", "set", "capture",
                                       "text",     "picture", "notes",   NULL};
    const Field scenario = field_member(item, "scenario");
    const Field changes = field_member(item, "set");
    slide->line = json_line(item->value);
    if (cJSON_IsString(item->value))
        return read_name(item, &slide->file);
    if (!scenario.value &&
        (field_member(item, "source").value || field_member(item, "sources").value)) {
        slide->scenario = item->value;
        return true;
    }
    slide->scenario = cJSON_IsObject(scenario.value) ? scenario.value : NULL;
    slide->changes = changes.value;
    if (!field_object(item, keys) || !field_path(MEMBER(item, "text"), &slide->text) ||
        !field_path(MEMBER(item, "notes"), &slide->notes) ||
        !read_name(MEMBER(item, "picture"), &slide->picture))
        return false;
    const bool is_page = slide->text || slide->picture;
    if (is_page && (scenario.value || changes.value || field_member(item, "capture").value))
        return FIELD_FAIL(
            item, "a slide has either a scenario, or text and a picture; make it two slides");
    return (is_page || field_required(&scenario, "\"shark-fin\"")) &&
           (slide->scenario || read_name(&scenario, &slide->file)) &&
           field_text(MEMBER(item, "title"), &slide->title) &&
           field_text(MEMBER(item, "caption"), &slide->caption) && check_changes(&changes) &&
           read_name(MEMBER(item, "capture"), &slide->capture);
}

bool deck_read(const cJSON *root, const char *path, Deck *deck, Error *error)
{
    static const char *const keys[] = {"slides", "version", "title", "$schema", NULL};
    const Field top = field_root(root, path, error);
    const Field slides = cJSON_IsArray(root) ? top : field_member(&top, "slides");
    *deck = (Deck){0};
    if (!cJSON_IsArray(root) &&
        !(field_version(&top, "deck", DECK_VERSION) && field_object(&top, keys) &&
          field_required(&slides, "[\"shark-fin\"]")))
        return false;
    if (!field_list(&slides, "[\"shark-fin\", \"two-stages\"]"))
        return false;
    for (Field item = field_first(&slides); item.value; item = field_next(&item)) {
        if (deck->count == DECK_SLIDE_LIMIT)
            return FIELD_FAIL(&slides, "it has %d slides, and the limit is %d; split it",
                              cJSON_GetArraySize(slides.value), DECK_SLIDE_LIMIT);
        if (!ARRAY_PUSH(deck, (Slide){0}))
            return FAIL_MEMORY(error);
        if (!read_slide(&item, &deck->items[deck->count - 1]))
            return false;
    }
    return true;
}

void deck_free(Deck *deck)
{
    for (size_t i = 0; i < deck->count; i++) {
        free(deck->items[i].title);
        free(deck->items[i].caption);
        free(deck->items[i].file);
        free(deck->items[i].capture);
        free(deck->items[i].text);
        free(deck->items[i].picture);
        free(deck->items[i].notes);
    }
    free(deck->items);
}

bool slide_apply(const Slide *slide, const char *deck_path, cJSON *json, Error *error)
{
    for (const cJSON *item = slide->changes ? slide->changes->child : NULL; item; item = item->next)
        if (!scenario_set(json, item->string, item, error))
            return FAIL_AT(error, "setting %.60s", item->string);

    /* A file that the slide names lies beside the deck, wherever its scenario does. */
    cJSON *source = cJSON_GetObjectItemCaseSensitive(json, "source");
    const cJSON *file = cJSON_GetObjectItemCaseSensitive(source, "file");
    if (cJSON_IsString(file) && json_line(file) == 0) {
        char *path = locate(deck_path, file->valuestring, false);
        cJSON_ReplaceItemInObjectCaseSensitive(source, "file", cJSON_CreateString(path));
        free(path);
    }
    return true;
}

static void anchor_paths(cJSON *parent, bool is_slide_list, const char *deck_path)
{
    static const char *const keys[] = {"scenario", "capture", "picture", "file", "source.file"};
    for (cJSON *item = parent->child; item; item = item->next) {
        bool is_path = is_slide_list;
        for (size_t i = 0; item->string && i < COUNT_OF(keys); i++)
            is_path |= strcmp(item->string, keys[i]) == 0;
        char *path =
            is_path && cJSON_IsString(item) ? path_beside(deck_path, item->valuestring) : NULL;
        if (path && system_path_kind(path) != PATH_MISSING) {
            char *whole = system_real_path(path);
            cJSON_SetValuestring(item, whole);
            free(whole);
        }
        free(path);
        anchor_paths(item, false, deck_path);
    }
}

void deck_anchor_paths(cJSON *slides, const char *deck_path)
{
    anchor_paths(slides, true, deck_path);
}
