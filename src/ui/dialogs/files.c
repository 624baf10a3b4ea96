/* Opening and saving, and the question that comes before changes are lost. */
#include "base/path.h"
#include "ui/dialogs/dialogs.h"

static void open_file(Ui *ui, UNUSED int amount, const char *path)
{
    workspace_order(ui->workspace, (LoadOrder){LOAD_NEW, .recipe = {request_make(NULL, NULL),
                                                                    .file = text_copy(path)}});
}

void files_open(Ui *ui, UNUSED int amount)
{
    chooser_open(
        ui, (FileWish){"Open a scenario, a deck, a sketch or a capture.", .take = open_file}, "");
}

static void save_file(Ui *ui, int kind, const char *path)
{
    workspace_save(ui->workspace, (SaveKind)kind, path);
}

void files_save_as(Ui *ui, int kind)
{
    static const char *const titles[] = {"Save the scenario as it now is.",
                                         "Save a picture of the screen.", "Save the deck."};
    static const char *const json[] = {".json", NULL};
    static const char *const pictures[] = {".png", ".pdf", ".svg", NULL};
    const char *deck = ui->workspace->deck_path;
    char *name = kind == SAVE_DECK && system_path_kind(deck) == PATH_FILE
                     ? text_copy(path_name(deck))
                     : workspace_free_name(ui->workspace, (SaveKind)kind);
    chooser_open(ui,
                 (FileWish){titles[kind], kind == SAVE_PICTURE ? pictures : json, save_file, kind},
                 name);
    free(name);
}

void files_save_at_once(Ui *ui, int kind)
{
    char *name = workspace_free_name(ui->workspace, (SaveKind)kind);
    save_file(ui, kind, name);
    free(name);
}

static void answer(Ui *ui, int goes_on)
{
    workspace_answer(ui->workspace, goes_on);
}

static void describe_unsaved(Form *form)
{
    const bool is_deck = workspace_would_lose_deck(form->ui->workspace);
    Form foot = form_foot(form, 1);
    form_paragraph(form,
                   is_deck ? "The deck has changes that are not saved."
                           : "The scenario has changes that are not saved.",
                   INK_TEXT);
    form_button(&foot, box_part(foot.box, 0, 0.33), "Save\u2026", files_save_as,
                is_deck ? SAVE_DECK : SAVE_SCENARIO);
    form_button(&foot, box_part(foot.box, 0.33, 0.67), "Discard", answer, true);
    form_button(&foot, box_part(foot.box, 0.67, 1), "Cancel", answer, false);
}

const Dialog unsaved_dialog = {"Save first?", describe_unsaved, true};
