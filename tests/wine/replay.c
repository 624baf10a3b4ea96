/* Stands in for the Arduino IDE's compilers under Wine. It gives what the Linux tools made of the
 * same sketch, which the wrapper has left in the folder that REPLAY names: their program, or else
 * their errors. */
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool copy(const char *name, FILE *to)
{
    char path[4096];
    snprintf(path, sizeof path, "%s/%s", getenv("REPLAY"), name);
    FILE *from = fopen(path, "rb");
    if (!from)
        return false;
    for (int byte; (byte = fgetc(from)) != EOF;)
        fputc(byte, to);
    fclose(from);
    return true;
}

int main(int count, char **arguments)
{
    char product[4096] = "";
    for (int i = 1; i + 1 < count; i++) {
        if (strcmp(arguments[i], "--build-path") == 0)
            snprintf(product, sizeof product, "%s/sharkfin_sketch.ino.elf", arguments[i + 1]);
        if (strcmp(arguments[i], "-o") == 0)
            snprintf(product, sizeof product, "%s", arguments[i + 1]);
        /* This one has a space and quotation marks, and so shows whether arguments arrive as they
         * were sent. */
        if (strstr(arguments[i], "compiler.cpp") &&
            !strstr(arguments[i], "__ \"-I{build.path}/sketch/src\""))
            return EXIT_FAILURE;
    }
    FILE *program = fopen(product, "wb");
    if (!program)
        return EXIT_FAILURE;
    const bool is_built = copy("program", program);
    fclose(program);
    if (!is_built)
        copy("log", stdout);
    return is_built ? EXIT_SUCCESS : EXIT_FAILURE;
}
