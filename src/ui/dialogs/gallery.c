/* Pictures to choose from: the bundled examples, and the slides of the deck that is open. */
#include "platform/data.h"
#include "ui/dialogs/dialogs.h"

/* In ems. */
#define TILE_WIDTH 11.5
#define TILE_HEIGHT (4.5 * ROW_HEIGHT)

typedef struct {
    Form *form;
    Box row;
    size_t count; /* in this group so far */
} Grid;

static Widget *add_tile(Grid *grid, const char *title, const Thumbnail *thumbnail, Control control)
{
    const double columns =
        greater(floor(grid->form->box.width / (TILE_WIDTH * grid->form->font.size)), 1);
    const double column = fmod((double)grid->count++, columns);
    if (column == 0)
        grid->row = form_row(grid->form, TILE_HEIGHT);
    Widget *tile =
        form_add(grid->form, WIDGET_TILE,
                 box_part(grid->row, column / columns, (column + 1) / columns), title, control);
    tile->thumbnail = thumbnail;
    return tile;
}

static void press_example(Ui *ui, int index)
{
    char *path = data_find(DATA_EXAMPLES, ui->examples.items[index].name.text);
    if (path)
        workspace_order(ui->workspace,
                        (LoadOrder){LOAD_NEW, .recipe = {request_make(NULL, NULL), .file = path}});
    ui_show_dialog(ui, NULL);
}

/* "Lab 1" for "Lab 1.5". */
static Label heading_of(const Example *example)
{
    Label heading =
        label_format("%.*s", (int)strcspn(example->group.text, "."), example->group.text);
    heading.text[0] =
        (char)(is_letter(heading.text[0]) ? heading.text[0] & ~0x20 : heading.text[0]);
    return heading;
}

static void press_group(Ui *ui, int first)
{
    ui->gallery_group = (size_t)first;
    ui->gallery.first_wanted = (size_t)first;
    ui->scrolls[LAYER_DIALOG] = 0;
}

static bool opens_group(const Examples *examples, size_t index)
{
    return index == 0 || strcmp(heading_of(&examples->items[index]).text,
                                heading_of(&examples->items[index - 1]).text) != 0;
}

static void describe_gallery(Form *form)
{
    const Ui *ui = form->ui;
    const Examples *examples = &ui->examples;
    Form foot = form_foot(form, 1);
    Grid grid = {.form = form};
    for (size_t i = ui->gallery_group;
         i < examples->count && (i == ui->gallery_group || !opens_group(examples, i)); i++) {
        const Example *example = &examples->items[i];
        const char *number = strchr(example->group.text, ' ');
        const Label text = label_format("%s%s%s", number ? number + 1 : "", number ? "  " : "",
                                        example->title.text);
        add_tile(&grid, text.text, &ui->gallery.items[i],
                 (Control){press_example, (int)i, .name = example->title});
    }

    double groups = 0;
    for (size_t i = 0; i < examples->count; i++)
        groups += opens_group(examples, i);
    for (size_t i = 0, k = 0; i < examples->count; i++) {
        if (opens_group(examples, i)) {
            const Box box = box_part(foot.box, (double)k / groups, (double)(k + 1) / groups);
            form_switch(&foot, box, heading_of(&examples->items[i]).text, i == ui->gallery_group,
                        press_group, (int)i);
            k++;
        }
    }
}

void gallery_open(Ui *ui, UNUSED int amount)
{
    static const Dialog dialog = {"Examples", .describe = describe_gallery};
    if (!ui->gallery.items) {
        free(ui->examples.items);
        if (!examples_list(&ui->examples, &ui->workspace->alert))
            return;
        cJSON *slides = cJSON_CreateArray();
        for (size_t i = 0; i < ui->examples.count; i++) {
            char *path = data_find(DATA_EXAMPLES, ui->examples.items[i].name.text);
            cJSON_AddItemToArray(slides, cJSON_CreateString(path ? path : ""));
            free(path);
        }
        thumbnails_start(&ui->gallery, slides, "");
    }
    ui_show_dialog(ui, &dialog);
}

static void press_slide(Ui *ui, int index)
{
    ui_show_dialog(ui, NULL);
    workspace_step(ui->workspace, index - (int)ui->workspace->current);
}

static void describe_overview(Form *form)
{
    const Ui *ui = form->ui;
    const Documents *documents = &ui->workspace->documents;
    Grid grid = {.form = form};
    for (size_t i = 0; i < documents->count; i++) {
        const size_t slide = documents->items[i]->recipe.slide;
        const bool has_picture =
            slide > 0 && slide <= (size_t)cJSON_GetArraySize(ui->overview.slides);
        const Label text = label_format("%zu  %s", i + 1, document_title(documents->items[i]));
        add_tile(&grid, text.text, has_picture ? &ui->overview.items[slide - 1] : NULL,
                 (Control){press_slide, .amount = (int)i})
            ->is_on = i == ui->workspace->current;
    }
}

void overview_open(Ui *ui, UNUSED int amount)
{
    static const Dialog dialog = {"Go to", .describe = describe_overview};
    const Workspace *workspace = ui->workspace;
    if (!cJSON_Compare(ui->overview.slides, workspace->shown_deck, true))
        thumbnails_start(&ui->overview, cJSON_Duplicate(workspace->shown_deck, true),
                         workspace->deck_path);
    ui_show_dialog(ui, &dialog);
}
