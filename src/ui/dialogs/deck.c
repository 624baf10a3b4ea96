/* Putting a deck together. */
#include "app/draft_deck.h"
#include "ui/dialogs/dialogs.h"
#include "ui/typing.h"

enum { TITLE, CAPTION, NOTES, TEXT };

static const struct {
    const char *key, *name;
} fields[] = {
    [TITLE] = {"title", "Title"},
    [CAPTION] = {"caption", "Caption"},
    [NOTES] = {"notes", "Speaker's notes"},
    [TEXT] = {"text", "Text"},
};

static int slide_count(const Ui *ui)
{
    return cJSON_GetArraySize(ui->workspace->deck);
}

static void choose(Ui *ui, int slide)
{
    ui->slide = (int)clamp(slide, 0, greater(slide_count(ui) - 1, 0));
}

static void enter_words(Ui *ui, int field, const char *text)
{
    draft_deck_set(ui->workspace, ui->slide, fields[field].key, text);
}

static void press_move(Ui *ui, int way)
{
    const int from = ui->slide;
    choose(ui, from + way);
    draft_deck_move(ui->workspace, from, ui->slide);
}

static void press_remove(Ui *ui, UNUSED int amount)
{
    draft_deck_remove(ui->workspace, ui->slide);
    choose(ui, ui->slide);
}

static void press_put_back(Ui *ui, UNUSED int amount)
{
    draft_deck_put_back(ui->workspace);
    choose(ui, slide_count(ui));
}

static bool add_slide(Ui *ui, const char *key, const char *value)
{
    cJSON *slide = cJSON_CreateObject();
    cJSON_AddStringToObject(slide, key, value);
    if (!draft_deck_add(ui->workspace, slide))
        return false;
    choose(ui, slide_count(ui));
    return true;
}

static void press_add_text(Ui *ui, UNUSED int amount)
{
    if (add_slide(ui, "text", ""))
        typing_begin(&ui->typing, (Control){.amount = TEXT, .enter = enter_words}, "", false);
}

static void take_picture(Ui *ui, UNUSED int amount, const char *path)
{
    add_slide(ui, "picture", path);
}

static void press_add_picture(Ui *ui, UNUSED int amount)
{
    chooser_open(ui, (FileWish){"Choose a PNG picture for the slide.", .take = take_picture}, "");
}

static void describe_foot(Form *foot, const cJSON *slide)
{
    const Ui *ui = foot->ui;
    const size_t count = COUNT_OF(fields) - !cJSON_HasObjectItem(slide, "text");
    for (size_t i = 0; i < COUNT_OF(fields); i++) {
        const char *value =
            cJSON_GetStringValue(cJSON_GetObjectItemCaseSensitive(slide, fields[i].key));
        if (slide && i < count)
            form_field(foot, fields[i].name, value ? value : "",
                       (Control){.amount = (int)i, .enter = enter_words, .value = value});
        else
            form_row(foot, ROW_HEIGHT);
    }
    const Box first = form_row(foot, ROW_HEIGHT);
    form_button(foot, box_part(first, 0, 0.25), "Add this screen", deck_add_screen, 0);
    form_button(foot, box_part(first, 0.25, 0.5), "Add text", press_add_text, 0);
    form_button(foot, box_part(first, 0.5, 0.75), "Add a picture\u2026", press_add_picture, 0);
    form_button(foot, box_part(first, 0.75, 0.875), "Remove", press_remove, 0)->is_disabled =
        !slide;
    form_button(foot, box_part(first, 0.875, 1), "Put back", press_put_back, 0)->is_disabled =
        !ui->workspace->removed_slides->child;
    const Box second = form_row(foot, ROW_HEIGHT);
    form_button(foot, box_part(second, 0, 0.25), "Move up", press_move, -1)->is_disabled =
        ui->slide == 0;
    form_button(foot, box_part(second, 0.25, 0.5), "Move down", press_move, 1)->is_disabled =
        ui->slide + 1 >= slide_count(ui);
    form_button(foot, box_part(second, 0.5, 0.75), "Save the deck\u2026", files_save_as, SAVE_DECK)
        ->is_disabled = !slide;
    form_button(foot, box_part(second, 0.75, 1), "Present", deck_present, 0)->is_disabled = !slide;
}

static void describe(Form *form)
{
    const Ui *ui = form->ui;
    const size_t rows = COUNT_OF(fields) + 2;
    Form foot = form_foot(form, (double)rows);
    int index = 0;
    for (const cJSON *slide = ui->workspace->deck->child; slide; slide = slide->next, index++) {
        const Label text = label_format("%d  %s", index + 1, draft_deck_title(slide));
        form_add(form, WIDGET_ITEM, form_row(form, ROW_HEIGHT), text.text,
                 (Control){choose, .amount = index})
            ->is_on = index == ui->slide;
    }
    if (index == 0)
        form_paragraph(form, "It has no slides yet.", INK_MUTED);
    describe_foot(&foot, cJSON_GetArrayItem(ui->workspace->deck, ui->slide));
}

void deck_open(Ui *ui, UNUSED int amount)
{
    static const Dialog dialog = {"The deck", .describe = describe};
    choose(ui, ui->slide);
    ui_show_dialog(ui, &dialog);
}

void deck_add_screen(Ui *ui, UNUSED int amount)
{
    if (!draft_deck_add_screen(ui->workspace))
        return;
    ui->slide = slide_count(ui);
    deck_open(ui, 0);
    form_scroll(ui, LAYER_DIALOG, ui->slide);
}

void deck_present(Ui *ui, UNUSED int amount)
{
    draft_deck_present(ui->workspace);
    ui_show_dialog(ui, NULL);
    ui_show_dock(ui, NULL);
}
