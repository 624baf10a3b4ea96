/* Comparing a capture with theory: its files, what to take from them, the parts, and the verdict.
 */
#include "base/path.h"
#include "ui/dialogs/dialogs.h"
#include "ui/wording.h"

#define AUTOMATIC "automatic"

static const char *const names[CHOICE_COUNT] = {"Sheet",       "Output",       "Input", "Time unit",
                                                "Sample rate", "Volts a unit", "R",     "C"};

/* The first comparison goes after what is on the screen, and each later one takes its place. */
static void compare(Ui *ui)
{
    Workspace *workspace = ui->workspace;
    const bool is_shown = workspace_document(workspace)->comparison && ui->comparison_is_shown;
    LoadOrder order = {is_shown ? LOAD_EDITED : LOAD_NEW, .recipe = recipe_copy(&ui->comparison)};
    if (order.recipe.captures.count == 0) {
        load_order_free(&order);
        return;
    }
    if (ui->compares_with_screen)
        order.recipe.edited = workspace_scenario(workspace);
    order.keeps_changes = order.recipe.edited != NULL;
    if (!order.keeps_changes) {
        free(order.recipe.file);
        order.recipe.file = NULL;
    }
    workspace_order(workspace, order);
}

static void take_file(Ui *ui, int index, const char *path)
{
    Names *captures = &ui->comparison.captures;
    while (captures->count > (size_t)index)
        free(captures->items[--captures->count]);
    names_add(captures, text_copy(path));
    for (Choice choice = 0; choice < (index == 0 ? CHOICE_R : CHOICE_TIME_UNIT); choice++)
        ui->comparison.choices[choice] = (Label){""};
    compare(ui);
}

static void press_file(Ui *ui, int index)
{
    const char *title = index == 0 ? "Choose the capture, as the scope or the spreadsheet saved it."
                                   : "Choose the file with the other channel.";
    chooser_open(ui, (FileWish){title, .take = take_file, .amount = index}, "");
}

static void enter_choice(Ui *ui, int choice, const char *text)
{
    ui->comparison.choices[choice] = label_format("%s", strcmp(text, AUTOMATIC) == 0 ? "" : text);
    if (choice == CHOICE_SHEET)
        ui->comparison.choices[CHOICE_OUTPUT] = ui->comparison.choices[CHOICE_INPUT] = (Label){""};
    ui->compares_with_screen &= choice < CHOICE_R;
    compare(ui);
}

static void press_with_screen(Ui *ui, UNUSED int amount)
{
    ui->compares_with_screen = !ui->compares_with_screen;
    ui->comparison.choices[CHOICE_R] = ui->comparison.choices[CHOICE_C] = (Label){""};
    compare(ui);
}

static const char *option_of(const Ui *ui, int choice, size_t index)
{
    static const char *const units[] = {"s", "ms", "us", "ns", "min"};
    const Names *found = choice == CHOICE_SHEET ? &ui->sheets : &ui->channels;
    if (index-- == 0)
        return AUTOMATIC;
    if (choice == CHOICE_TIME_UNIT)
        return index < COUNT_OF(units) ? units[index] : NULL;
    if (choice == CHOICE_INPUT && index == found->count)
        return "none";
    return index < found->count ? found->items[index] : NULL;
}

static void describe_choice(Form *form, Choice choice, const FileComparison *shown)
{
    const char *text = form->ui->comparison.choices[choice].text;
    const Channel *taken = NULL;
    if (shown && (choice == CHOICE_OUTPUT || choice == CHOICE_INPUT))
        taken = choice == CHOICE_OUTPUT ? shown->choice.taken.output : shown->choice.taken.input;
    const bool is_list = choice <= CHOICE_TIME_UNIT;
    if (is_list && !*text)
        text = taken ? taken->name : AUTOMATIC;
    form_field(form, names[choice], text,
               (Control){.amount = (int)choice,
                         .enter = enter_choice,
                         .option = is_list ? option_of : NULL});
}

static void describe_file(Form *form, size_t index)
{
    const Names *captures = &form->ui->comparison.captures;
    const Box row = form_row(form, ROW_HEIGHT);
    const Control control = {press_file, (int)index,
                             .name = label_format(index == 0 ? "Capture" : "Second file")};
    form_add(form, WIDGET_TEXT, box_part(row, 0, 0.42), control.name.text, (Control){0});
    form_add(form, WIDGET_BUTTON, box_part(row, 0.42, 1),
             index < captures->count ? path_name(captures->items[index]) : "Choose\u2026", control);
}

static void describe_reasons(Form *form)
{
    const FileComparison *shown = workspace_document(form->ui->workspace)->comparison;
    if (!shown)
        return;
    const Scene *scene = &form->ui->workspace->scope.scene;
    form_heading(form, label_format("Verdict: %s, with \u03c4 = %s", scene->readouts[0].value.text,
                                    comparison_tau_label(&shown->comparison).text)
                           .text);
    const Warnings *lists[] = {&shown->comparison.findings, &shown->warnings};
    for (size_t k = 0; k < COUNT_OF(lists); k++) {
        const bool is_stale =
            k == 0 && scene->caption_is_news; /* the parts have been turned since */
        if (is_stale)
            form_paragraph(form, scene->caption, INK_TEXT);
        for (size_t i = 0; i < lists[k]->count && !is_stale; i++) {
            form_paragraph(form, wording_for_window(lists[k]->items[i], true).message,
                           k == 0 ? INK_TEXT : INK_MUTED);
            form_row(form, 0.5);
        }
    }
}

static void press_reasons(Ui *ui, UNUSED int amount)
{
    static const Dialog dialog = {"Reasons", .describe = describe_reasons};
    ui_show_dialog(ui, &dialog);
}

static void describe(Form *form)
{
    const Ui *ui = form->ui;
    const Document *document = workspace_document(ui->workspace);
    const FileComparison *shown = ui->comparison_is_shown ? document->comparison : NULL;
    Form foot = form_foot(form, 1);
    describe_file(form, 0);
    if (ui->comparison.captures.count == 0)
        form_paragraph(form, "Choose the file that your scope, logger or spreadsheet saved.",
                       INK_MUTED);
    else
        describe_file(form, 1);
    for (Choice choice = CHOICE_R; choice < CHOICE_COUNT; choice++)
        describe_choice(form, choice, shown);
    if (document->json && !document->scenario->device.kind)
        form_switch(form, form_row(form, ROW_HEIGHT), "Use the scenario on the screen",
                    ui->compares_with_screen, press_with_screen, 0);
    for (Choice choice = ui->sheets.count > 1 ? CHOICE_SHEET : CHOICE_OUTPUT;
         choice < CHOICE_R && ui->comparison.captures.count > 0; choice++)
        describe_choice(form, choice, shown);
    for (size_t i = 0; shown && i < shown->warnings.count; i++)
        form_paragraph(form, wording_for_window(shown->warnings.items[i], true).message, INK_THIRD);
    form_button(&foot, box_part(foot.box, 0, 0.45), "Reasons", press_reasons, 0)->is_disabled =
        !shown;
    form_button(&foot, box_part(foot.box, 0.45, 1), "Save the figure\u2026", files_save_as,
                SAVE_PICTURE)
        ->is_disabled = !shown;
}

const Dialog comparison_dock = {"Compare", .describe = describe};

static void take_names(Names *own, Names *found)
{
    if (found->count == 0)
        return;
    names_free(own);
    *own = *found;
    *found = (Names){0};
}

/* The form takes up a comparison that is on the screen, or else a capture. */
static void take_up_document(Ui *ui)
{
    const Document *document = workspace_document(ui->workspace);
    recipe_free(&ui->comparison);
    names_free(&ui->channels);
    names_free(&ui->sheets);
    ui->comparison = document->comparison ? recipe_copy(&document->recipe)
                                          : (Recipe){.request = request_make(NULL, NULL)};
    ui->comparison_is_shown = document->comparison;
    ui->compares_with_screen = document->comparison && document->json;
    if (document->comparison)
        file_comparison_list(document->comparison, &ui->channels, &ui->sheets);
    else if (document->json && document->recipe.file)
        ui->comparison.file = text_copy(document->recipe.file);
}

void comparison_open(Ui *ui, UNUSED int amount)
{
    const Document *document = workspace_document(ui->workspace);
    take_up_document(ui);
    ui_show_dock(ui, &comparison_dock);
    if (!document->comparison && !document->scenario && document->loaded.path)
        take_file(ui, 0, document->loaded.path);
}

void comparison_follow(Ui *ui, bool is_new_document)
{
    Workspace *workspace = ui->workspace;
    if (ui->dock != &comparison_dock)
        return;
    if (is_new_document && workspace_document(workspace)->comparison)
        take_up_document(ui);
    else if (is_new_document)
        ui_show_dock(ui, NULL);
    if (!workspace->task) {
        take_names(&ui->channels, &workspace->load.channels);
        take_names(&ui->sheets, &workspace->load.sheets);
    }
}
