#include "avr/build/toolchain.h"

#include <inttypes.h>

#include "base/path.h"
#include "platform/data.h"
#include "platform/input.h"
#include "platform/system.h"

#define DEBIAN_HARDWARE "/usr/share/arduino/hardware"
#define DEBIAN_BUILDER "/usr/share/arduino-builder"
#define PRODUCT "build/" BUILD_NAME ".ino.elf"

/* Debian's core uses DECIMAL_DIG, which Debian's avr-g++ does not define for C++. */
#define CPP_FLAGS "compiler.cpp.extra_flags=-DDECIMAL_DIG=__DECIMAL_DIG__ " INCLUDE_SOURCES
#define C_FLAGS "compiler.c.extra_flags=" INCLUDE_SOURCES

/* A PlatformIO project finds its own headers from anywhere. */
#define INCLUDE_SOURCES "\"-I{build.path}/sketch/src\""

typedef Names CommandLine;

/* Takes over the value. Either may be NULL. */
static void add(CommandLine *line, const char *option, char *value)
{
    if (option)
        names_add(line, text_copy(option));
    if (value)
        names_add(line, value);
}

/* From the least preferred to the most: ours, the user's sketchbook's, those that PlatformIO has
 * fetched, and those of a sketchbook that the sketch lies in. */
static Names library_folders(const Build *build)
{
    char *folders[] = {data_path(DATA_SKETCHES, "stand-ins"),
                       data_path(DATA_SKETCHES, "libraries"),
                       system_home_path("Documents/Arduino/libraries"),
                       system_home_path("Arduino/libraries"),
                       path_beside(build->path, ".pio/libdeps/uno"),
                       path_beside(build->path, "../libraries"),
                       path_beside(build->path, "libraries")};
    Names found = {0};
    for (size_t i = 0; i < COUNT_OF(folders); i++) {
        if (folders[i] && system_path_kind(folders[i]) == PATH_FOLDER)
            names_add(&found, system_real_path(folders[i]));
        free(folders[i]);
    }
    return found;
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

/* A new string. arduino-cli reads a list of folders as a line of CSV. */
static char *as_csv_field(const char *text)
{
    if (!strpbrk(text, ",\""))
        return text_copy(text);
    char *field = memory_allocate(2 * strlen(text) + 3, 1);
    char *end = field;
    for (*end++ = '"'; *text; *end++ = *text++)
        if (*text == '"')
            *end++ = '"';
    *end = '"';
    return field;
}

/* A new string, or NULL. */
static char *find_tool(const char *name, ArduinoTool tool)
{
    char *path = system_find_program(name);
    return path ? path : system_find_arduino_tool(tool);
}

/* Each of these three returns false, having written nothing, if its tool is not installed. */

static bool write_for_cli(CommandLine *line, const Build *build)
{
    add(line, NULL, find_tool("arduino-cli", ARDUINO_CLI));
    if (line->count == 0)
        return false;
    add(line, "compile", NULL);
    add(line, "--fqbn", text_copy("arduino:avr:uno"));
    add(line, "--build-property", text_copy(CPP_FLAGS));
    add(line, "--build-property", text_copy(C_FLAGS));
    add(line, "--build-path", in_workspace(build, "build"));
    Names libraries = library_folders(build);
    for (size_t i = libraries.count; i-- > 0;) /* it prefers the first */
        add(line, "--libraries", as_csv_field(libraries.items[i]));
    names_free(&libraries);
    add(line, "--no-color", in_workspace(build, BUILD_NAME));
    return true;
}

static bool has_debian_builder(void)
{
    char *builder = system_find_program("arduino-builder");
    char *compiler = system_find_program("avr-g++");
    const bool has_all =
        builder && compiler && system_path_kind(DEBIAN_HARDWARE "/arduino/avr") == PATH_FOLDER;
    free(builder);
    free(compiler);
    return has_all;
}

static bool write_for_builder(CommandLine *line, const Build *build)
{
    char *of_ide = has_debian_builder() ? NULL : system_find_arduino_tool(ARDUINO_BUILDER);
    if (of_ide) {
        add(line, NULL, of_ide);
        add(line, "-hardware", path_beside(of_ide, "hardware"));
        add(line, "-tools", path_beside(of_ide, "tools-builder"));
        add(line, "-tools", path_beside(of_ide, "hardware/tools/avr"));
        add(line, "-built-in-libraries", path_beside(of_ide, "libraries"));
    } else if (has_debian_builder()) {
        add(line, "arduino-builder", NULL);
        add(line, "-hardware", text_copy(DEBIAN_HARDWARE));
        add(line, "-hardware", text_copy(DEBIAN_BUILDER));
        add(line, "-tools", text_copy(DEBIAN_BUILDER));
    } else {
        return false;
    }
    add(line, "-fqbn", text_copy("arduino:avr:uno"));
    add(line, "-prefs", text_copy(CPP_FLAGS));
    add(line, "-prefs", text_copy(C_FLAGS));
    add(line, "-build-path", in_workspace(build, "build"));
    add(line, "-build-cache", in_workspace(build, "cores"));
    Names libraries = library_folders(build);
    for (size_t i = 0; i < libraries.count;
         i++) { /* it prefers the last, and splits any at a comma */
        char *link = in_workspace(build, label_format("libraries-%zu", i).text);
        const bool is_linked =
            strchr(libraries.items[i], ',') && system_link_folder(libraries.items[i], link);
        add(line, "-libraries", text_copy(is_linked ? link : libraries.items[i]));
        free(link);
    }
    names_free(&libraries);
    add(line, "-compile", in_workspace(build, BUILD_NAME "/" BUILD_NAME ".ino"));
    return true;
}

static bool write_for_gcc(CommandLine *line, const Build *build)
{
    static const char *const options[] = {
        "-mmcu=atmega328p",    "-DF_CPU=16000000UL", "-Os",
        "-std=gnu++11",        "-fno-exceptions",    "-fno-threadsafe-statics",
        "-ffunction-sections", "-fdata-sections",    "-Wl,--gc-sections"};
    add(line, NULL, find_tool("avr-gcc", ARDUINO_COMPILER));
    if (line->count == 0)
        return false;
    for (size_t i = 0; i < COUNT_OF(options); i++)
        add(line, options[i], NULL);
    add(line, "-I", in_workspace(build, BUILD_NAME "/src"));
    add(line, "-o", in_workspace(build, PRODUCT));
    for (size_t i = 0; i < build->sources.count; i++)
        add(line, build->sources.items[i], NULL);
    add(line, "-lm", NULL);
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
    Names folders = library_folders(build);
    uint64_t stamp = 0;
    for (size_t i = 0; i < folders.count; i++)
        stamp += system_folder_stamp(folders.items[i], NULL);
    names_free(&folders);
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

typedef enum { BUILD_DONE, BUILD_FAILED, BUILD_LACKS_TOOL } Outcome;

static Outcome run(const Build *build, bool (*write)(CommandLine *, const Build *), Error *error)
{
    CommandLine line = {0};
    if (!write(&line, build))
        return BUILD_LACKS_TOOL;
    names_add(&line, NULL);
    discard_stale_objects(build);
    free(made_in_workspace(build, "build"));
    free(made_in_workspace(build, "cores"));

    char *log_path = in_workspace(build, "log.txt");
    char *log = NULL;
    size_t length;
    int status = 0;
    const bool ended =
        system_run(line.items, log_path, build->progress, "compiling", &status, error);
    Outcome outcome = ended && status == 0 ? BUILD_DONE : BUILD_FAILED;
    if (ended)
        discard(build, "unfinished");
    if (ended && status != 0 &&
        input_read_file(log_path, FIRMWARE_FILE_LIMIT, &log, &length, error)) {
        path_use_slashes(log);
        toolchain_explain(build, log, error);
        outcome = strstr(log, "platform not installed") ? BUILD_LACKS_TOOL : BUILD_FAILED;
    }
    free(log);
    free(log_path);
    names_free(&line);
    return outcome;
}

bool toolchain_compile(const Build *build, char **elf, size_t *length, Error *error)
{
    error_set(error,
              "%s: compiling it needs the Arduino tools, which are missing; %s, or give the .hex "
              "that the IDE makes with Sketch, Export Compiled Binary",
              build->path, system_arduino_advice());
    Outcome outcome = run(build, build->is_plain ? write_for_gcc : write_for_cli, error);
    if (outcome == BUILD_LACKS_TOOL && !build->is_plain)
        outcome = run(build, write_for_builder, error);
    char *product = in_workspace(build, PRODUCT);
    const bool built =
        outcome == BUILD_DONE && input_read_file(product, FIRMWARE_FILE_LIMIT, elf, length, error);
    free(product);
    return built;
}
