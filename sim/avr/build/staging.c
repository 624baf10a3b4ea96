#include "avr/build/staging.h"

#include "base/path.h"
#include "platform/input.h"
#include "platform/output.h"
#include "platform/system.h"

enum { FILE_LIMIT = 1000, DEPTH_LIMIT = 8 };

typedef struct {
    Build *build;
    Staged *staged;
    TextBuffer mentions; /* the text of all that has been copied */
    TextBuffer defines;  /* from a PlatformIO project's build_flags */
    bool is_project;
    size_t count;
    bool failed;
    Error *error;
} Staging;

typedef struct {
    Staging *staging;
    const char *from, *to; /* the former ends in a slash, or is empty */
    int depth;
    bool is_whole; /* or else only what is included from it is copied */
} Folder;

static bool ends_in(const char *name, const char *endings)
{
    return *path_extension(name) && strstr(endings, label_format("%s.", path_extension(name)).text);
}

bool staging_is_source(const char *name)
{
    return ends_in(name, ".c.cpp.cc.S.h.hpp.hh.tpp.ipp.ino.pde.") &&
           !strpbrk(name, "\"'\\{"); /* which the tools would take for syntax */
}

static void append(TextBuffer *buffer, Slice text)
{
    if (!text_append(buffer, text))
        memory_exhausted();
}

/* A project's folders are merged, so each of its files is told where it came from. */
static void write_copy(Staging *staging, const char *from, const char *to, Slice text)
{
    Output output;
    staging->count++;
    if (!output_open(&output, to, staging->error)) {
        staging->failed = true;
        return;
    }
    if (staging->is_project && !strpbrk(from, "\"\\\n"))
        fprintf(output.file, "%.*s#line 1 \"%s\"\n", (int)staging->defines.count,
                text_slice(&staging->defines).at, from);
    fwrite(text.at, 1, slice_length(text), output.file);
    staging->failed |= !output_close(&output, true, staging->error);
    append(&staging->mentions, text);
    if (ends_in(to, ".c.cpp.cc.S."))
        names_add(&staging->build->sources, text_copy(to));
}

/* Whether some #include seems to have this part of a path. */
static bool is_mentioned(const Staging *staging, const char *name, size_t length, const char *after)
{
    const Slice mentions = text_slice(&staging->mentions);
    return slice_find(mentions, label_format("\"%.*s%s", (int)length, name, after).text) ||
           slice_find(mentions, label_format("/%.*s%s", (int)length, name, after).text);
}

static void copy_file(const Folder *folder, const char *from, const char *to)
{
    Staging *staging = folder->staging;
    const char *name = path_name(from);
    const bool is_tab = ends_in(name, ".ino.pde.");
    const bool wanted =
        folder->is_whole ||
        (!is_tab && is_mentioned(staging, name, (size_t)(path_extension(name) - name), ".h"));
    char *text = NULL;
    size_t length;
    const bool read = (wanted || is_tab) &&
                      input_read_file(from, FIRMWARE_FILE_LIMIT, &text, &length, staging->error);
    staging->failed = wanted && !read;
    if (read && wanted)
        write_copy(staging, from, to, (Slice){text, text + length});
    else if (read && !staging->build->is_plain && !strstr(text, "setup"))
        staging->staged->stray_tab = label_format("%s", name);
    free(text);
}

static void copy_entry(void *context, const char *name)
{
    const Folder *folder = context;
    Staging *staging = folder->staging;
    char *from = text_format("%s%s", folder->from, name);
    char *to = text_format("%s/%s", folder->to, name);
    const bool goes_on = !staging->failed && staging->count <= FILE_LIMIT;
    const PathKind kind = goes_on ? system_path_kind(from) : PATH_MISSING;
    const bool is_whole = folder->is_whole && (folder->depth > 0 || strcmp(name, "src") == 0);
    if (kind == PATH_FILE && staging_is_source(name) &&
        !system_same_file(from, staging->build->path)) {
        /* Only the sketch's own folder may hold tabs. */
        char *tab = text_format("%s/" BUILD_NAME "/%s", staging->build->workspace, name);
        const char *target = staging->is_project && ends_in(name, ".ino.") ? tab : to;
        if (system_path_kind(target) == PATH_MISSING)
            copy_file(folder, from, target);
        free(tab);
    } else if (kind == PATH_FOLDER && folder->depth < DEPTH_LIMIT &&
               (is_whole || is_mentioned(staging, name, strlen(name), "/"))) {
        char *inside = text_format("%s/", from);
        staging->count += system_path_kind(to) == PATH_MISSING;
        system_make_folder(to);
        system_list_folder(from, copy_entry,
                           &(Folder){staging, inside, to, folder->depth + 1, is_whole});
        free(inside);
    }
    free(from);
    free(to);
}

/* A header may include others, so this goes round until nothing more is copied. */
static void copy_folder(Folder folder)
{
    system_make_folder(folder.to);
    for (size_t before = SIZE_MAX; before != folder.staging->count;) {
        before = folder.staging->count;
        system_list_folder(*folder.from ? folder.from : ".", copy_entry, &folder);
    }
}

/* Its "include" and "src", or else the sources that lie in the folder itself. */
static void copy_package(Staging *staging, const char *folder, const char *to)
{
    char *include = text_format("%sinclude/", folder);
    char *source = text_format("%ssrc/", folder);
    const bool has_source = system_path_kind(source) == PATH_FOLDER;
    copy_folder((Folder){staging, include, to, 1, true});
    copy_folder((Folder){staging, has_source ? source : folder, to, has_source, true});
    free(include);
    free(source);
}

static void copy_library(void *context, const char *name)
{
    const Folder *libraries = context;
    char *folder = text_format("%s%s/", libraries->from, name);
    copy_package(libraries->staging, folder, libraries->to);
    free(folder);
}

static void read_defines(Staging *staging, Slice flags)
{
    while (!slice_is_empty(slice_trim(flags))) {
        Slice word = slice_word(&flags);
        if (!slice_skip(&word, "-D"))
            continue;
        word = slice_is_empty(word) ? slice_word(&flags) : word;
        append(&staging->defines, slice_of("#define "));
        append(&staging->defines, slice_cut(&word, '='));
        append(&staging->defines, slice_of(" "));
        append(&staging->defines, slice_is_empty(word) ? slice_of("1") : word);
        append(&staging->defines, slice_of("\n"));
    }
}

/* Settings count if they are shared, or in the first environment for an ATmega328P. */
static bool read_project(Staging *staging, Slice text)
{
    Slice other_board = {0};
    bool has_uno = false;
    bool is_past = false;
    size_t shared = 0;
    Slice key = slice_of("");
    staging->build->is_plain = true;
    for (Slice rest = text; !slice_is_empty(rest) && !is_past;) {
        Slice line = slice_cut(&rest, '\n');
        Slice value = slice_cut(&line, ';');
        if (slice_starts(value, "[env:")) {
            is_past = has_uno;
            shared = other_board.at || has_uno ? shared : staging->defines.count;
            staging->defines.count = is_past ? staging->defines.count : shared;
        }
        if (!slice_is_empty(value) && !is_space(*value.at))
            key = slice_trim(slice_cut(&value, '='));
        value = slice_trim(value);
        if (slice_is(key, "framework") && slice_find(value, "arduino"))
            staging->build->is_plain = false;
        if (slice_is(key, "build_flags"))
            read_defines(staging, value);
        if (slice_is(key, "board") && !slice_is_empty(value)) {
            has_uno =
                slice_is(value, "uno") || (slice_find(value, "328") && !slice_find(value, "328pb"));
            other_board = value;
        }
    }
    return has_uno || !other_board.at ||
           FAIL(staging->error,
                "%s: it is for the board %.*s, and only an Uno or a Nano is emulated; add an "
                "environment with board = uno",
                staging->build->path, SLICE_ARGS(other_board));
}

static void copy_project(Staging *staging, const char *home, const char *to)
{
    char *merged = text_format("%s/src", to);
    char *libraries = text_format("%slib/", home);
    copy_package(staging, home, merged);
    system_list_folder(libraries, copy_library, &(Folder){staging, libraries, merged, 0, true});
    free(libraries);
    free(merged);
}

/* As in the IDE, a folder that is named after the sketch is all part of it. A program that lies
 * among other things brings only the headers that it includes, with their .c or .cpp files. */
bool staging_copy(Build *build, Slice text, bool has_own_folder, Staged *staged, Error *error)
{
    static const char *const serial_reads[] = {".read", ".available",  ".parse", ".peek",
                                               ".find", "serialEvent", "UDR0",   "RXC"};
    Staging staging = {build, staged,
                       .is_project = strcmp(path_name(build->path), PLATFORMIO_FILE) == 0,
                       .error = error};
    build->is_plain = ends_in(build->path, ".c.cpp.cc.") && !slice_find(text, "Arduino.h");
    if (staging.is_project)
        staging.failed = !read_project(&staging, text);

    char *home = path_beside(build->path, "");
    char *to = text_format("%s/" BUILD_NAME, build->workspace);
    char *main_file =
        text_format("%s/" BUILD_NAME "%s", to,
                    build->is_plain && !staging.is_project ? path_extension(build->path) : ".ino");
    system_remove_tree(to);
    system_make_folder(to);
    write_copy(&staging, build->path, main_file, staging.is_project ? slice_of("") : text);
    if (staging.is_project)
        copy_project(&staging, home, to);
    else
        copy_folder((Folder){&staging, home, to, 0, has_own_folder});
    for (size_t i = 0; i < COUNT_OF(serial_reads); i++)
        staged->reads_serial |= slice_find(text_slice(&staging.mentions), serial_reads[i]) != NULL;

    free(staging.mentions.items);
    free(staging.defines.items);
    free(main_file);
    free(to);
    free(home);
    return !staging.failed &&
           (staging.count <= FILE_LIMIT ||
            FAIL(error, "%s: the sketch has over %d files; move some into a library", build->path,
                 FILE_LIMIT));
}
