/* A table of figures, to be shown in the window or written as text, CSV or JSON. */
#pragma once

#include <json-glib/json-glib.h>
#include <retescope/debug/types.h>

G_BEGIN_DECLS

/* A shorter time rests on too few samples to be set beside another. */
#define RS_MEASURABLE_NS 1000000

typedef enum {
    RS_CELL_TEXT,
    RS_CELL_COUNT,
    RS_CELL_TIME,       /* a count of nanoseconds */
    RS_CELL_ROUGH_TIME, /* the same, but shown only from RS_MEASURABLE_NS on */
    RS_CELL_FLAG,
    RS_CELL_RATIO,   /* these two are NAN where there is nothing to divide by */
    RS_CELL_PERCENT, /* from 0 to 100 */
} RsCellType;

typedef struct {
    RsCellType type;
    char *text;
    guint64 count;
    double real;
} RsTableCell;

typedef struct {
    const char *key;     /* stable, and not translated */
    const char *title;   /* to be translated; NULL for a column that only CSV and JSON have */
    const char *meaning; /* to be translated; or NULL */
    gboolean is_text;
} RsTableColumn;

/* What a row is about, for a click on it. Each may be 0. */
typedef struct {
    RsNodeId node;
    RsRuleId rule;
    RsStep fact;
    RsPlace place;
} RsRowSubject;

typedef struct {
    const char *key;
    GArray *columns;  /* RsTableColumn */
    GArray *subjects; /* RsRowSubject, one for each row */
    GArray *cells;    /* RsTableCell, row after row */
} RsTable;

RsTable *rs_table_new(const char *key, const RsTableColumn *columns, guint n_columns);
void rs_table_free(RsTable *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(RsTable, rs_table_free)

/* Begins a row. Then add a cell for each column. */
void rs_table_add_row(RsTable *table, RsRowSubject subject);
void rs_table_add_text(RsTable *table, const char *text);
void rs_table_add_count(RsTable *table, RsCellType type, guint64 count);
void rs_table_add_quotient(RsTable *table, RsCellType type, guint64 dividend, guint64 divisor);

static inline const RsTableColumn *rs_table_column(const RsTable *table, guint column)
{
    return &g_array_index(table->columns, RsTableColumn, column);
}

static inline const RsTableCell *rs_table_cell(const RsTable *table, guint row, guint column)
{
    return &g_array_index(table->cells, RsTableCell, row * table->columns->len + column);
}

/* As people read it, on one line. Free with g_free(). */
char *rs_table_cell_label(const RsTableCell *cell);
int rs_table_cell_compare(const RsTableCell *a, const RsTableCell *b);

/* Aligned columns: at most `max_rows` rows, and no column that holds only zeros past the first
 * `n_kept` that have titles. */
void rs_table_write_text(const RsTable *table, guint max_rows, guint n_kept, GString *out);
/* All the tables as one sheet, whose first column says which table a row is from. */
void rs_tables_write_csv(const GPtrArray *tables, GString *out);
/* Adds an object for each row. */
void rs_table_write_json(const RsTable *table, JsonArray *rows);

G_END_DECLS
