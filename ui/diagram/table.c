#include "diagram/table.h"

#include "diagram/label.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define MAX_TEXT_COLUMNS 36

static void clear_cell(gpointer cell)
{
    g_free(((RsTableCell *)cell)->text);
}

RsTable *rs_table_new(const char *key, const RsTableColumn *columns, guint n_columns)
{
    RsTable *table = g_new(RsTable, 1);
    *table = (RsTable){key, g_array_new(FALSE, FALSE, sizeof(RsTableColumn)),
                       g_array_new(FALSE, FALSE, sizeof(RsRowSubject)),
                       g_array_new(FALSE, FALSE, sizeof(RsTableCell))};
    g_array_append_vals(table->columns, columns, n_columns);
    g_array_set_clear_func(table->cells, clear_cell);
    return table;
}

void rs_table_free(RsTable *table)
{
    g_array_unref(table->columns);
    g_array_unref(table->subjects);
    g_array_unref(table->cells);
    g_free(table);
}

void rs_table_add_row(RsTable *table, RsRowSubject subject)
{
    g_assert(table->cells->len == table->subjects->len * table->columns->len);
    g_array_append_val(table->subjects, subject);
}

void rs_table_add_text(RsTable *table, const char *text)
{
    RsTableCell cell = {RS_CELL_TEXT, .text = g_strdup(text)};
    g_array_append_val(table->cells, cell);
}

void rs_table_add_count(RsTable *table, RsCellType type, guint64 count)
{
    RsTableCell cell = {type, .count = count};
    g_array_append_val(table->cells, cell);
}

void rs_table_add_quotient(RsTable *table, RsCellType type, guint64 dividend, guint64 divisor)
{
    double scale = type == RS_CELL_PERCENT ? 100 : 1;
    RsTableCell cell = {type, .real = NAN};
    if (divisor != 0)
        cell.real = round(100 * scale * (double)dividend / (double)divisor) / 100;
    g_array_append_val(table->cells, cell);
}

char *rs_table_cell_label(const RsTableCell *cell)
{
    if (cell->type == RS_CELL_TEXT)
        return rs_label_clean(cell->text);
    if (cell->type == RS_CELL_ROUGH_TIME && cell->count < RS_MEASURABLE_NS)
        return g_strdup("< 1 ms");
    if (cell->type == RS_CELL_TIME || cell->type == RS_CELL_ROUGH_TIME)
        return rs_label_time(cell->count);
    if (cell->type < RS_CELL_RATIO)
        return g_strdup(rs_count_text(cell->count).text);
    if (isnan(cell->real))
        return g_strdup("–");
    return g_strdup_printf(cell->type == RS_CELL_RATIO ? "%.1f×" : "%.0f%%", cell->real);
}

int rs_table_cell_compare(const RsTableCell *a, const RsTableCell *b)
{
    if (a->type == RS_CELL_TEXT && b->type == RS_CELL_TEXT)
        return strverscmp(a->text, b->text);
    double x = isnan(a->real) ? -1 : a->real + (double)a->count;
    double y = isnan(b->real) ? -1 : b->real + (double)b->count;
    return (x > y) - (x < y);
}

/* Text */

static gboolean has_figures(const RsTable *table, guint column)
{
    for (guint row = 0; row < table->subjects->len; row++) {
        const RsTableCell *cell = rs_table_cell(table, row, column);
        if (cell->type == RS_CELL_TEXT || cell->count != 0 || cell->real > 0)
            return TRUE;
    }
    return FALSE;
}

/* Adds a column to each line, the first of which is the heading. */
static void append_column(const RsTable *table, guint column, GPtrArray *lines)
{
    const RsTableColumn *info = rs_table_column(table, column);
    g_autoptr(GPtrArray) labels = g_ptr_array_new_with_free_func(g_free);
    g_autofree guint *widths = g_new(guint, lines->len);
    guint widest = 0, n_lines = 0;
    for (guint i = 0; i < lines->len; i++) {
        g_autofree char *label = i == 0 ? g_strdup(_(info->title))
                                        : rs_table_cell_label(rs_table_cell(table, i - 1, column));
        g_ptr_array_add(labels, rs_label_wrap(label, MAX_TEXT_COLUMNS, 1, &widths[i], &n_lines));
        widest = MAX(widest, widths[i]);
    }
    for (guint i = 0; i < lines->len; i++) {
        int padding = (int)(widest - widths[i]);
        g_string_append_printf(lines->pdata[i], "%*s%s%*s  ", info->is_text ? 0 : padding, "",
                               (char *)labels->pdata[i], info->is_text ? padding : 0, "");
    }
}

void rs_table_write_text(const RsTable *table, guint max_rows, guint n_kept, GString *out)
{
    guint n_rows = MIN(table->subjects->len, max_rows);
    g_autoptr(GPtrArray) lines = g_ptr_array_new();
    for (guint i = 0; i <= n_rows; i++)
        g_ptr_array_add(lines, g_string_new(NULL));
    for (guint column = 0, shown = 0; column < table->columns->len; column++)
        if (rs_table_column(table, column)->title != NULL &&
            (shown++ < n_kept || has_figures(table, column)))
            append_column(table, column, lines);
    for (guint i = 0; i < lines->len; i++) {
        g_autofree char *line = g_string_free(lines->pdata[i], FALSE);
        g_string_append_printf(out, "%s\n", g_strchomp(line));
    }
    if (n_rows < table->subjects->len)
        g_string_append_printf(out, _("and %u more: --csv and --json list them all\n"),
                               table->subjects->len - n_rows);
}

/* CSV */

static void append_csv_text(GString *out, const char *text)
{
    g_autofree char *clean = rs_label_clean(text);
    /* A spreadsheet would run a cell that begins with one of these as a formula. */
    gboolean formula = clean[0] != '\0' && strchr("=+-@", clean[0]) != NULL;
    g_autoptr(GString) field = g_string_new(formula ? "'" : "");
    g_string_append(field, clean);
    g_string_replace(field, "\"", "\"\"", 0);
    g_string_append_printf(out, strpbrk(clean, ",;\"") != NULL ? "\"%s\"" : "%s", field->str);
}

static void append_csv_cell(GString *out, const RsTableCell *cell)
{
    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    if (cell->type == RS_CELL_TEXT)
        append_csv_text(out, cell->text);
    else if (cell->type == RS_CELL_FLAG)
        g_string_append(out, cell->count != 0 ? "true" : "false");
    else if (cell->type < RS_CELL_RATIO)
        g_string_append_printf(out, "%" G_GUINT64_FORMAT, cell->count);
    else if (!isnan(cell->real))
        g_string_append(out, g_ascii_formatd(digits, sizeof digits, "%.2f", cell->real));
}

static void append_csv_row(GString *out, const RsTable *table, guint row, const GPtrArray *keys)
{
    g_string_append(out, table->key);
    for (guint i = 0; i < keys->len; i++) {
        g_string_append_c(out, ',');
        for (guint column = 0; column < table->columns->len; column++)
            if (g_str_equal(rs_table_column(table, column)->key, keys->pdata[i]))
                append_csv_cell(out, rs_table_cell(table, row, column));
    }
    g_string_append_c(out, '\n');
}

void rs_tables_write_csv(const GPtrArray *tables, GString *out)
{
    g_autoptr(GPtrArray) keys = g_ptr_array_new();
    g_string_append(out, "table");
    for (guint i = 0; i < tables->len; i++) {
        const RsTable *table = tables->pdata[i];
        for (guint column = 0; column < table->columns->len; column++) {
            const char *key = rs_table_column(table, column)->key;
            if (g_ptr_array_find_with_equal_func(keys, key, g_str_equal, NULL))
                continue;
            g_ptr_array_add(keys, (gpointer)key);
            g_string_append_printf(out, ",%s", key);
        }
    }
    g_string_append_c(out, '\n');
    for (guint i = 0; i < tables->len; i++)
        for (guint row = 0; row < ((RsTable *)tables->pdata[i])->subjects->len; row++)
            append_csv_row(out, tables->pdata[i], row, keys);
}

/* JSON */

static void set_json_member(JsonObject *object, const char *key, const RsTableCell *cell)
{
    if (cell->type == RS_CELL_TEXT) {
        g_autofree char *clean = rs_label_clean(cell->text);
        json_object_set_string_member(object, key, clean);
    } else if (cell->type == RS_CELL_FLAG) {
        json_object_set_boolean_member(object, key, cell->count != 0);
    } else if (cell->type < RS_CELL_RATIO) {
        json_object_set_int_member(object, key, (gint64)cell->count);
    } else if (isnan(cell->real)) {
        json_object_set_null_member(object, key);
    } else {
        json_object_set_double_member(object, key, cell->real);
    }
}

void rs_table_write_json(const RsTable *table, JsonArray *rows)
{
    for (guint row = 0; row < table->subjects->len; row++) {
        JsonObject *object = json_object_new();
        for (guint column = 0; column < table->columns->len; column++)
            set_json_member(object, rs_table_column(table, column)->key,
                            rs_table_cell(table, row, column));
        json_array_add_object_element(rows, object);
    }
}
