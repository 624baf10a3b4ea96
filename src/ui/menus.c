#include "ui/menus.h"

#include "ui/commands.h"
#include "ui/form.h"

/* In ems. */
#define MENU_WIDTH 20.0
#define STEP_WIDTH 2.2

enum { LIST_ROWS = 8 };

void menus_press_title(Ui *ui, int menu)
{
    ui->menu = ui->menu == menu ? MENU_NONE : menu;
    ui->focus = NO_WIDGET;
}

/* Its amount is twice the command's index, and one more for its second key. */
static void press_command(Ui *ui, int amount)
{
    const UiCommand *command = commands_at((size_t)amount / 2);
    commands_do(ui, command, command->keys[amount % 2].amount);
}

static Control control_of(size_t index, int key)
{
    const UiCommand *command = commands_at(index);
    const Label tip = label_format(command->key_names[0] ? "%s (%s)" : "%.0s%s", command->text,
                                   command->key_names);
    return (Control){press_command, 2 * (int)index + key, .name = label_format("%s", command->text),
                     .tip = tip};
}

static size_t index_of_key(uint32_t key)
{
    size_t index = 0;
    while (commands_at(index)->keys[0].key != key)
        index++;
    return index;
}

static Box title_box(const Form *bar, int menu)
{
    Box box = {bar->box.x - WIDGET_PADDING * bar->font.size, bar->box.y, 0, bar->box.height};
    for (int i = MENU_FILE; i <= menu; i++) {
        box.x += box.width;
        box.width = form_width(bar, menu_titles[i]) + 0.2 * bar->font.size;
    }
    return box;
}

void menus_describe_bar(Ui *ui, const Canvas *canvas)
{
    const Scope *scope = &ui->workspace->scope;
    Form bar = form_begin(ui, canvas, ui->layout.bar, LAYER_LIST);
    for (int menu = MENU_FILE; menu < MENU_END; menu++)
        form_add(&bar, WIDGET_ITEM, title_box(&bar, menu), menu_titles[menu],
                 (Control){menus_press_title, menu, .keeps_menu = true})
            ->is_on = ui->menu == menu;

    const struct {
        const char *text;
        uint32_t key;
        bool is_shown;
    } buttons[] = {{"\u25b8", KEY_PAGE_DOWN, ui->workspace->documents.count > 1},
                   {"\u25c2", KEY_PAGE_UP, ui->workspace->documents.count > 1},
                   {scope->running ? "Pause" : "Run", ' ', scope->view->kind->restart}};
    Box box = {box_right(bar.box), bar.box.y, 0, bar.box.height};
    for (size_t i = 0; i < COUNT_OF(buttons); i++) {
        box.width = buttons[i].key == ' ' ? form_width(&bar, "Pause") : box.height;
        if (buttons[i].is_shown && box.x - box.width >= box_right(title_box(&bar, MENU_END - 1))) {
            box.x -= box.width;
            form_add(&bar, WIDGET_BUTTON, box, buttons[i].text,
                     control_of(index_of_key(buttons[i].key), 0));
        }
    }
}

static void describe_command(Form *form, size_t index)
{
    const UiCommand *command = commands_at(index);
    Box row = form_row(form, ROW_HEIGHT);
    const bool is_on =
        command->style == SWITCH && command->action.is_on(form->ui, command->keys[0].amount);
    const Label text = label_format("%s%s", is_on ? "\u2713 " : "", command->text);
    Control control = control_of(index, 0);
    control.tip = (Label){""}; /* the row shows its key */
    if (command->style != TWO_WAYS) {
        Widget *item = form_add(form, WIDGET_ITEM, row, text.text, control);
        item->aside = label_format("%s", command->key_names);
        item->is_on = is_on;
        return;
    }
    form_add(form, WIDGET_TEXT, row, text.text, (Control){0})->aside =
        label_format("%s", command->key_names);
    row.width = STEP_WIDTH * form->font.size;
    for (int key = 1; key >= 0; key--) {
        row.x = form->box.x + form->box.width / 2 + (key == 0 ? row.width : 0);
        control = control_of(index, key);
        control.name = label_format("%s %s", command->text, key == 0 ? "+" : "-");
        control.keeps_menu = true;
        form_add(form, WIDGET_BUTTON, row, key == 0 ? "+" : "\u2212", control);
    }
}

void menus_describe_open(Ui *ui, const Canvas *canvas)
{
    Form form = form_begin(ui, canvas, ui->layout.bar, LAYER_LIST);
    const Box title = title_box(&form, ui->menu);
    double rows = 0;
    for (size_t i = 0; commands_at(i); i++)
        rows += (int)commands_at(i)->menu == ui->menu;
    const double width = MENU_WIDTH * form.font.size;
    form.box = (Box){greater(lesser(title.x, canvas->width - width - 2), 0), box_bottom(title),
                     width, rows * round(ROW_HEIGHT * form.font.size)};
    form.y = form.box.y;
    form_add(&form, WIDGET_SHEET, form.box, "", (Control){0});
    for (size_t i = 0; commands_at(i); i++)
        if ((int)commands_at(i)->menu == ui->menu)
            describe_command(&form, i);
}

static void press_option(Ui *ui, int index)
{
    const Control list = ui->list;
    const char *option = list.option(ui, list.amount, (size_t)index);
    char *text = text_copy(option ? option : "");
    ui->list.option = NULL;
    ui->focus = NO_WIDGET;
    if (option)
        list.enter(ui, list.amount, text);
    free(text);
}

/* It opens over its choice, and as far up as it needs to. A long one has a row for its arrows. */
void menus_describe_list(Ui *ui, const Canvas *canvas)
{
    const Control *list = &ui->list;
    const double row = round(ROW_HEIGHT * ui->layout.label_font.size);
    size_t count = 0;
    while (list->option(ui, list->amount, count))
        count++;
    const double arrows = count > LIST_ROWS ? row : 0;
    const double height = (double)fewer(count, LIST_ROWS) * row + arrows;
    Box box = {ui->list_anchor.x, lesser(ui->list_anchor.y, canvas->height - height - 2),
               ui->list_anchor.width, height};
    Form form = form_begin(ui, canvas, box, LAYER_LIST);
    form_add(&form, WIDGET_SHEET, box, "", (Control){0});
    form = form_begin(ui, canvas, (Box){box.x, box.y + arrows, box.width, height - arrows},
                      LAYER_LIST);
    for (size_t i = 0; i < count; i++)
        form_add(&form, WIDGET_ITEM, form_row(&form, ROW_HEIGHT), list->option(ui, list->amount, i),
                 (Control){press_option, (int)i, .keeps_menu = true});
    form_end(&form);
}
