/* Choosing a file to open, or a name to save under. */
#include "base/path.h"
#include "ui/dialogs/dialogs.h"

#define COLUMN_WIDTH 17.0 /* ems */

static void describe(Form *form);

static const Dialog chooser_dialog = {"Choose a file", .describe = describe};

static void add_entry(void *context, const char *name)
{
    Chooser *chooser = context;
    char *path = text_format("%s/%s", chooser->folder, name);
    const PathKind kind = system_path_kind(path);
    if (kind == PATH_FOLDER || kind == PATH_FILE)
        names_add(kind == PATH_FOLDER ? &chooser->folders : &chooser->files, text_copy(name));
    free(path);
}

static void forget_replacing(Chooser *chooser)
{
    free(chooser->to_replace);
    chooser->to_replace = NULL;
}

static void go_to(Ui *ui, const char *path)
{
    Chooser *chooser = &ui->chooser;
    char *folder = system_real_path(path);
    chooser_free(chooser);
    chooser->folder = folder;
    system_list_folder(folder, add_entry, chooser);
    ui_show_dialog(ui, &chooser_dialog);
}

void chooser_free(Chooser *chooser)
{
    names_free(&chooser->folders);
    names_free(&chooser->files);
    forget_replacing(chooser);
    free(chooser->folder);
    chooser->folder = NULL;
}

void chooser_open(Ui *ui, FileWish wish, const char *name)
{
    Chooser *chooser = &ui->chooser;
    char *path = NULL;
    if (system_choose_file(wish.title, name, wish.endings, &path)) {
        if (path)
            wish.take(ui, wish.amount, path);
        free(path);
        return;
    }
    chooser->wish = wish;
    chooser->ending = 0;
    chooser->back = ui->dialog == &chooser_dialog ? NULL : ui->dialog;
    snprintf(chooser->name, sizeof chooser->name, "%s", name);
    go_to(ui, chooser->folder ? chooser->folder : ".");
}

bool chooser_is_open(const Ui *ui)
{
    return ui->dialog == &chooser_dialog;
}

void chooser_go_back(Ui *ui)
{
    ui_show_dialog(ui, ui->chooser.back);
}

/* A new string. A name may be a whole path. */
static char *path_of(const Chooser *chooser, const char *name)
{
    char *inside = text_format("%s/.", chooser->folder);
    char *path = path_beside(inside, name);
    free(inside);
    return path;
}

static bool has_ending(const Chooser *chooser)
{
    for (const char *const *ending = chooser->wish.endings; *ending; ending++)
        if (slice_is(slice_of(path_extension(chooser->name)), *ending))
            return true;
    return false;
}

static void take(Ui *ui, UNUSED int amount)
{
    Chooser *chooser = &ui->chooser;
    char *path = path_of(chooser, chooser->name);
    if (system_path_kind(path) == PATH_FOLDER && (chooser->wish.endings || chooser->name[0])) {
        chooser->name[0] = '\0';
        go_to(ui, path);
        free(path);
        return;
    }
    if (chooser->wish.endings && !has_ending(chooser)) {
        char *whole = text_format("%s%s", path, chooser->wish.endings[chooser->ending]);
        free(path);
        path = whole;
    }
    if (chooser->wish.endings && !chooser->to_replace && system_path_kind(path) != PATH_MISSING) {
        chooser->to_replace = path;
        return;
    }
    forget_replacing(chooser);
    chooser_go_back(ui);
    chooser->wish.take(ui, chooser->wish.amount, path);
    free(path);
}

static void enter_name(Ui *ui, UNUSED int amount, const char *text)
{
    snprintf(ui->chooser.name, sizeof ui->chooser.name, "%s", text);
    forget_replacing(&ui->chooser);
}

static void press_file(Ui *ui, int index)
{
    enter_name(ui, 0, ui->chooser.files.items[index]);
    if (!ui->chooser.wish.endings)
        take(ui, 0);
}

enum { GO_UP = -1, GO_HOME = -2, GO_WORKING = -3 };

static void press_folder(Ui *ui, int index)
{
    const Chooser *chooser = &ui->chooser;
    char *path = index == GO_HOME ? system_home_path(".") : NULL;
    if (index >= GO_UP)
        path = path_of(chooser, index == GO_UP ? ".." : chooser->folders.items[index]);
    go_to(ui, path ? path : ".");
    free(path);
}

static void press_ending(Ui *ui, int index)
{
    Chooser *chooser = &ui->chooser;
    const size_t length =
        strlen(chooser->name) - (has_ending(chooser) ? strlen(path_extension(chooser->name)) : 0);
    snprintf(chooser->name + length, sizeof chooser->name - length, "%s",
             chooser->wish.endings[index]);
    chooser->ending = (size_t)index;
    forget_replacing(chooser);
}

static const char *ending_in_force(const Chooser *chooser)
{
    if (has_ending(chooser))
        return path_extension(chooser->name);
    return chooser->wish.endings[chooser->ending];
}

static void describe_foot(Form *foot)
{
    const Chooser *chooser = &foot->ui->chooser;
    const char *const *endings = chooser->wish.endings;
    const Box places = form_row(foot, ROW_HEIGHT);
    form_button(foot, box_part(places, 0, 0.1), "Up", press_folder, GO_UP);
    form_button(foot, box_part(places, 0.1, 0.2), "Home", press_folder, GO_HOME);
    form_button(foot, box_part(places, 0.2, 0.4), "Working folder", press_folder, GO_WORKING);
    form_add(foot, WIDGET_TEXT, box_part(places, 0.4, 1), chooser->folder, (Control){0})->ink =
        INK_MUTED;
    form_field(foot, "Name", chooser->name,
               (Control){take, .enter = enter_name, .value = chooser->name});

    const Box row = form_row(foot, ROW_HEIGHT);
    for (int i = 0; endings && endings[1] && endings[i]; i++)
        form_switch(foot, box_part(row, 0.12 * i, 0.12 * (i + 1)), endings[i],
                    slice_is(slice_of(ending_in_force(chooser)), endings[i]), press_ending, i);
    if (chooser->to_replace)
        form_add(foot, WIDGET_TEXT, box_part(row, 0.36, 0.7), "That file is there already.",
                 (Control){0})
            ->ink = INK_THIRD;
    const char *verb = chooser->name[0] ? "Open" : "Open this folder";
    if (endings)
        verb = chooser->to_replace ? "Replace it" : "Save";
    form_button(foot, box_part(row, 0.72, 1), verb, take, 0);
}

static void describe(Form *form)
{
    const Chooser *chooser = &form->ui->chooser;
    Form foot = form_foot(form, 3);
    const size_t columns = (size_t)greater(form->box.width / (COLUMN_WIDTH * form->font.size), 1);
    form_paragraph(form, chooser->wish.title, INK_MUTED);
    Box row = {0};
    for (size_t i = 0; i < chooser->folders.count + chooser->files.count; i++) {
        const bool is_folder = i < chooser->folders.count;
        const size_t index = is_folder ? i : i - chooser->folders.count;
        row = i % columns == 0 ? form_row(form, ROW_HEIGHT) : row;
        const Box cell = box_part(row, (double)(i % columns) / (double)columns,
                                  (double)(i % columns + 1) / (double)columns);
        const Label text =
            label_format(is_folder ? "%s/" : "%s",
                         (is_folder ? &chooser->folders : &chooser->files)->items[index]);
        form_add(form, WIDGET_ITEM, cell, text.text,
                 (Control){is_folder ? press_folder : press_file, .amount = (int)index})
            ->ink = is_folder ? INK_PIN : INK_TEXT;
    }
    describe_foot(&foot);
}
