#include "avr/build/toolchain.h"

#include <inttypes.h>

#include "base/path.h"
#include "platform/data.h"
#include "platform/input.h"
#include "platform/system.h"

#define DEBIAN_HARDWARE "/usr/share/arduino/hardware"
#define DEBIAN_BUILDER "/usr/share/arduino-builder"
#define PRODUCT "build/" BUILD_NAME ".ino.elf"
#define INSTALL "sudo apt install arduino-builder arduino-core-avr gcc-avr avr-libc"

/* Debian's core uses DECIMAL_DIG, which Debian's avr-g++ does not define for C++. */
#define FLAGS "compiler.cpp.extra_flags=-DDECIMAL_DIG=__DECIMAL_DIG__"

/* A command line, which owns its words. */
typedef struct {
    char *words[32];
    size_t count;
} CommandLine;

static void add(CommandLine *line, const char *option, char *value)
{
    if (option)
        line->words[line->count++] = text_copy(option);
    if (value)
        line->words[line->count++] = value;
}

static void add_library_folder(CommandLine *line, const char *option, char *folder)
{
    if (folder && system_path_kind(folder) == PATH_FOLDER)
        add(line, option, system_real_path(folder));
    free(folder);
}

/* Ours, the user's sketchbook's, and those of a sketchbook that the sketch lies in. */
static void add_libraries(CommandLine *line, const char *option, const Build *build)
{
    add_library_folder(line, option, data_path(DATA_SKETCHES, "libraries"));
    add_library_folder(line, option, system_home_path("Arduino/libraries"));
    add_library_folder(line, option, path_beside(build->path, "../libraries"));
    add_library_folder(line, option, path_beside(build->path, "libraries"));
}

static char *in_workspace(const Build *build, const char *name)
{
    return text_format("%s/%s", build->workspace, name);
}

static char *made_in_workspace(const Build *build, const char *name)
{
    char *folder = in_workspace(build, name);
    system_make_folder(folder);
    return folder;
}

static void write_for_cli(CommandLine *line, const Build *build)
{
    add(line, "arduino-cli", text_copy("compile"));
    add(line, "--fqbn", text_copy("arduino:avr:uno"));
    add(line, "--build-property", text_copy(FLAGS));
    add(line, "--build-path", made_in_workspace(build, "build"));
    add_libraries(line, "--libraries", build);
    add(line, "--no-color", in_workspace(build, BUILD_NAME));
}

static void write_for_builder(CommandLine *line, const Build *build)
{
    add(line, "arduino-builder", text_copy("-compile"));
    add(line, "-hardware", text_copy(DEBIAN_HARDWARE));
    add(line, "-hardware", text_copy(DEBIAN_BUILDER));
    add(line, "-tools", text_copy(DEBIAN_BUILDER));
    add(line, "-fqbn", text_copy("arduino:avr:uno"));
    add(line, "-prefs", text_copy(FLAGS));
    add(line, "-build-path", made_in_workspace(build, "build"));
    add(line, "-build-cache", made_in_workspace(build, "cores"));
    add_libraries(line, "-libraries", build);
    add(line, NULL, in_workspace(build, BUILD_NAME "/" BUILD_NAME ".ino"));
}

static const char *missing_tool(void)
{
    if (!system_has_program("arduino-builder"))
        return "arduino-builder";
    if (!system_has_program("avr-g++"))
        return "avr-g++";
    return system_path_kind(DEBIAN_HARDWARE "/arduino/avr") == PATH_FOLDER ? NULL
                                                                           : "the Arduino core";
}

static bool choose_tools(CommandLine *line, const Build *build, Error *error)
{
    if (system_has_program("arduino-cli"))
        return write_for_cli(line, build), true;
    const char *missing = missing_tool();
    if (missing)
        return FAIL(error,
                    "%s: compiling a sketch needs %s, which is missing; run " INSTALL
                    ", or install arduino-cli, or give the .hex that the Arduino IDE exports",
                    build->path, missing);
    write_for_builder(line, build);
    return true;
}

static void discard(const Build *build, const char *name)
{
    char *path = in_workspace(build, name);
    system_remove_tree(path);
    free(path);
}

/* Whether this is the stamp that the workspace has under that name. If not, it is from now on. */
static bool stamp_is_unchanged(const Build *build, const char *name, uint64_t stamp)
{
    char *mark = text_format("%s/%s/%" PRIx64, build->workspace, name, stamp);
    const bool unchanged = system_path_kind(mark) != PATH_MISSING;
    if (!unchanged) {
        discard(build, name);
        free(made_in_workspace(build, name));
        system_make_folder(mark);
    }
    free(mark);
    return unchanged;
}

static uint64_t libraries_stamp(const Build *build)
{
    CommandLine folders = {0};
    uint64_t stamp = 0;
    add_libraries(&folders, NULL, build);
    for (size_t i = 0; i < folders.count; i++) {
        stamp += system_folder_stamp(folders.words[i], NULL);
        free(folders.words[i]);
    }
    return stamp;
}

/* The tools compile a file again only if it is newer than its object. That misses a source that was
 * replaced by an older one, which the stamps catch. It also misses half an object from a build that
 * was cut off, so a mark stands in the workspace for as long as a build is under way. */
static void discard_stale_objects(const Build *build)
{
    char *mark = in_workspace(build, "unfinished");
    const bool was_cut_off = system_path_kind(mark) != PATH_MISSING;
    system_make_folder(mark);
    free(mark);
    if (!stamp_is_unchanged(build, "core-stamp", system_folder_stamp(DEBIAN_HARDWARE, NULL)) ||
        was_cut_off) {
        discard(build, "build");
        discard(build, "cores");
    }
    if (!stamp_is_unchanged(build, "libraries-stamp", libraries_stamp(build))) {
        discard(build, "build/libraries");
        discard(build, "build/includes.cache");
    }
    discard(build, "build/sketch");
    discard(build, PRODUCT);
}

static bool run(const Build *build, const CommandLine *line, Error *error)
{
    char *log_path = in_workspace(build, "log.txt");
    char *log = NULL;
    size_t length;
    int status = 0;
    const bool ended =
        system_run(line->words, log_path, build->progress, "compiling", &status, error);
    if (ended)
        discard(build, "unfinished");
    if (ended && status != 0 &&
        input_read_file(log_path, FIRMWARE_FILE_LIMIT, &log, &length, error))
        toolchain_explain(build, log, error);
    free(log);
    free(log_path);
    return ended && status == 0;
}

bool toolchain_compile(const Build *build, char **elf, size_t *length, Error *error)
{
    char *product = in_workspace(build, PRODUCT);
    CommandLine line = {0};
    discard_stale_objects(build);
    const bool built = choose_tools(&line, build, error) && run(build, &line, error) &&
                       input_read_file(product, FIRMWARE_FILE_LIMIT, elf, length, error);
    for (size_t i = 0; i < line.count; i++)
        free(line.words[i]);
    free(product);
    return built;
}
