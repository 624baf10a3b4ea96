#include "formats/table/table.h"

static void table_free(Table *table)
{
    for (size_t i = 0; table->columns && i < table->column_count; i++) {
        free(table->columns[i].bits.items);
        free(table->columns[i].values.items);
    }
    for (size_t i = 0; i < table->time_axes.count; i++)
        free(table->time_axes.items[i].times.items);
    free(table->time_axes.items);
    free(table->columns);
    free(table->lines.items);
}

static bool read_stages(Table *table, Input *input, Error *error)
{
    table->capture->is_table = true;
    if (!table_sniff(table, input->unread, input->ended, error))
        return false;
    const Slice sniffed = {table->lines.items[0].at,
                           table->lines.items[table->lines.count - 1].end};
    table->bytes_a_line = (double)(slice_length(sniffed) + 1) / (double)table->lines.count *
                          (double)input->position / (double)slice_length(input->unread);
    table_read_heading(table);
    if (!table_apply_layout(table, error) || !table_assign_roles(table, error))
        return false;
    table->wanted_run =
        table->time_axes.count == 1 && table->options->run > 0 ? table->options->run : 1;
    return table_read_rows(table, input, error) && table_make_channels(table, error);
}

static bool read_table(Input *input, const ReadOptions *options, Capture *capture, Error *error)
{
    Table table = {.options = options, .capture = capture};
    const bool read = read_stages(&table, input, error);
    table_free(&table);
    return read || FAIL_AT(error, "%s", input->name);
}

bool table_read_cells(Input *input, const ReadOptions *options, Capture *capture, Error *error)
{
    Table table = {.options = options, .capture = capture, .is_of_cells = true};
    const bool read = read_stages(&table, input, error);
    table_free(&table);
    return read;
}

/* Any text may hold a table, so this reader is tried last. */
static bool recognise(UNUSED Slice head)
{
    return true;
}

const Reader table_reader = {recognise, .read_text = read_table};
