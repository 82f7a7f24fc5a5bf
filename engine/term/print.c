#include "term/print-atom.h"
#include "term/scratch.h"

enum {
    /* Sharing is shown only if writing it out would take this many nodes, */
    LONG_TERM = 10000,
    /* and this many times the number of distinct compounds. */
    EXPLOSION = 64,
    OFF_PATH = -1,
};

/* What the survey knows of a compound. Above these bits is its size as a tree, and then its label.
 */
enum {
    OPEN = 1,
    SHARED = 2,
    ON_CYCLE = 4,
    LABELLED = 8,
    FLAG_BITS = 4,
};

typedef enum {
    TASK_TERM,
    TASK_TAIL,  /* of a list, after an item */
    TASK_ITEMS, /* of a vector, from `index` */
    TASK_CLOSE, /* the bracket `index` */
    TASK_END_MARK,
} TaskKind;

typedef struct {
    TaskKind kind;
    uint32_t index;
    RsBound term;
    gssize depth; /* how much of the marked position leads here, or OFF_PATH */
} Task;

typedef struct {
    RsPrinter *printer;
    GString *out;
    RsSyntax syntax;
    RsScratchStack tasks;
    RsVisited compounds;
    uint64_t wants_label; /* flags; 0 for a term that prints as a tree */
    uint64_t n_labels;
    RsPosition position;
    RsTextRange range;
} Job;

void rs_printer_clear(RsPrinter *printer)
{
    g_clear_pointer(&printer->name_of, g_hash_table_unref);
    g_clear_pointer(&printer->taken, g_hash_table_unref);
}

static char *unused_name(const RsPrinter *printer, RsValue name)
{
    const char *text = rs_is_object(name) ? rs_text(name)->text : "";
    g_autofree char *stem =
        printer->syntax == RS_SYNTAX_LISP_SOURCE ? g_utf8_strdown(text, -1) : g_strdup(text);
    char *plain = g_strconcat("?", stem, NULL);
    /* Each name that is taken maps to the last suffix tried on it. */
    guint suffix = GPOINTER_TO_UINT(g_hash_table_lookup(printer->taken, plain));
    if (suffix == 0 && *stem)
        return plain;
    char *candidate = NULL;
    do {
        g_free(candidate);
        candidate = g_strdup_printf("%s_%u", plain, ++suffix);
    } while (g_hash_table_contains(printer->taken, candidate));
    g_hash_table_insert(printer->taken, plain, GUINT_TO_POINTER(suffix));
    return candidate;
}

const char *rs_printer_name(RsPrinter *printer, RsValue variable)
{
    if (!printer->name_of) {
        printer->name_of = g_hash_table_new(NULL, NULL);
        printer->taken = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    }
    char *name = g_hash_table_lookup(printer->name_of, rs_object(variable));
    if (!name) {
        name = unused_name(printer,
                           rs_is_cell(variable)
                               ? rs_cell(variable)->name
                               : rs_variable_name(printer->names, rs_immediate_value(variable)));
        g_hash_table_insert(printer->taken, name, GUINT_TO_POINTER(1));
        g_hash_table_insert(printer->name_of, rs_object(variable), name);
    }
    return name;
}

static RsBound resolve(const Job *job, RsBound term)
{
    if (!job->printer->as_written)
        term = rs_dereference(term);
    RsCell *cell = rs_cell_of(term);
    if (cell)
        return rs_loose(rs_value(cell));
    return rs_is_stored_ground(term.value) ? rs_loose(term.value) : term;
}

static bool is_small_tree(Job *job, RsBound root)
{
    size_t n_compounds = 0;
    rs_scratch_push_term(&job->tasks, root);
    while (job->tasks.used > 0 && n_compounds < RS_WALK_UNRECORDED) {
        RsBound term = resolve(job, RS_SCRATCH_POP(&job->tasks, RsBound));
        if (!rs_is_compound(term.value))
            continue;
        n_compounds++;
        for (uint32_t i = 0; i < rs_n_parts(term.value); i++)
            rs_scratch_push_term(&job->tasks, rs_part(term, i));
    }
    job->tasks.used = 0;
    return n_compounds < RS_WALK_UNRECORDED;
}

/* Finds the cycles and the sharing, and decides which compounds get labels. */
static void survey(Job *job, RsBound root)
{
    typedef struct {
        RsBound term;
        uint32_t next;
        uint64_t size;
    } Open;
    RsScratchStack *stack = &job->tasks;
    size_t most = job->printer->limit ? job->printer->limit + RS_WALK_UNRECORDED : SIZE_MAX;
    uint64_t size = 0;
    root = resolve(job, root);
    *rs_visited_term(&job->compounds, root) = OPEN;
    RS_SCRATCH_PUSH(stack, Open, root, 0, 1);
    while (stack->used > 0) {
        Open *open = RS_SCRATCH_TOP(stack, Open);
        if (open->next == rs_n_parts(open->term.value)) {
            size = MIN(open->size, UINT32_MAX);
            uint64_t *known = rs_visited_term(&job->compounds, open->term);
            *known = (*known & ~(uint64_t)OPEN) | size << FLAG_BITS;
            stack->used -= sizeof *open;
            if (stack->used > 0)
                open[-1].size += size;
            continue;
        }
        RsBound part = resolve(job, rs_part(open->term, open->next++));
        /* Each compound takes a byte at least, so a limit on the text is one on the survey. */
        if (!rs_is_compound(part.value) || job->compounds.length > most)
            continue;
        uint64_t *known = rs_visited_term(&job->compounds, part);
        open->size += *known >> FLAG_BITS;
        *known |= *known == 0 ? OPEN : *known & OPEN ? ON_CYCLE : SHARED;
        if (*known == OPEN)
            RS_SCRATCH_PUSH(stack, Open, part, 0, 1);
    }
    bool explodes = size > LONG_TERM && size / EXPLOSION > job->compounds.length;
    job->wants_label = explodes ? ON_CYCLE | SHARED : ON_CYCLE;
}

static bool has_label(Job *job, RsBound compound)
{
    return job->wants_label && (*rs_visited_term(&job->compounds, compound) & job->wants_label);
}

/* True if the label stands for the whole compound, which has been printed before. */
static bool print_label(Job *job, RsBound compound)
{
    if (!has_label(job, compound))
        return false;
    uint64_t *known = rs_visited_term(&job->compounds, compound);
    bool again = *known & LABELLED;
    if (!again)
        *known = ++job->n_labels << FLAG_BITS | LABELLED | ON_CYCLE;
    g_string_append_printf(job->out, "#%u%c", (guint)(*known >> FLAG_BITS), again ? '#' : '=');
    return again;
}

static void push_part(Job *job, TaskKind kind, const Task *whole, uint32_t index)
{
    bool on_path = whole->depth != OFF_PATH && job->position.indices[whole->depth] == index;
    RS_SCRATCH_PUSH(&job->tasks, Task, kind, 0, rs_part(whole->term, index),
                    on_path ? whole->depth + 1 : OFF_PATH);
}

/* Starts the mark if the position ends at this term, or cannot be followed into it. */
static void mark_if_reached(Job *job, Task *task, size_t start, bool whole)
{
    if (task->depth == OFF_PATH || (!whole && (size_t)task->depth < job->position.depth))
        return;
    job->range.start = start;
    task->depth = OFF_PATH;
    RS_SCRATCH_PUSH(&job->tasks, Task, TASK_END_MARK);
}

static void push_pair(Job *job, const Task *task)
{
    push_part(job, TASK_TAIL, task, 1);
    push_part(job, TASK_TERM, task, 0);
}

static void print_term(Job *job, Task *task)
{
    RsValue value = task->term.value;
    size_t start = job->out->len;
    bool whole = !rs_is_compound(value) || print_label(job, task->term);
    mark_if_reached(job, task, start, whole);
    if (job->printer->print_leaf && !rs_is_compound(value)) {
        job->printer->print_leaf(job->printer, job->out, value);
    } else if (rs_is_cell(value) || rs_is_variable(value)) {
        g_string_append(job->out, rs_printer_name(job->printer, value));
    } else if (!rs_is_compound(value)) {
        rs_print_atom(job->out, value, job->syntax);
    } else if (!whole) {
        RsKind kind = rs_kind(value);
        if (job->syntax == RS_SYNTAX_PRINTOUT)
            job->syntax = RS_SYNTAX_CLIPS;
        if (kind == RS_KIND_VECTOR && !rs_syntax_is_clips(job->syntax))
            g_string_append_c(job->out, '#');
        bool square = kind == RS_KIND_PREDICATION && !rs_syntax_is_clips(job->syntax);
        g_string_append_c(job->out, square ? '[' : '(');
        RS_SCRATCH_PUSH(&job->tasks, Task, TASK_CLOSE, square ? ']' : ')');
        if (kind == RS_KIND_VECTOR)
            RS_SCRATCH_PUSH(&job->tasks, Task, TASK_ITEMS, 0, task->term, task->depth);
        else
            push_pair(job, task);
    }
}

static void print_tail(Job *job, Task *task)
{
    if (task->term.value == RS_NIL) {
        /* The end of a list is written as its bracket, which comes next. */
        if (task->depth != OFF_PATH)
            job->range = (RsTextRange){job->out->len, job->out->len + 1};
    } else if (rs_is_cons(task->term.value) && !has_label(job, task->term)) {
        g_string_append_c(job->out, ' ');
        mark_if_reached(job, task, job->out->len, false);
        push_pair(job, task);
    } else {
        g_string_append(job->out, " . ");
        print_term(job, task);
    }
}

static void print_items(Job *job, Task *task)
{
    if (task->index == rs_n_parts(task->term.value))
        return;
    if (task->index > 0)
        g_string_append_c(job->out, ' ');
    RS_SCRATCH_PUSH(&job->tasks, Task, TASK_ITEMS, task->index + 1, task->term, task->depth);
    push_part(job, TASK_TERM, task, task->index);
}

static void close_bracket(Job *job, Task *task)
{
    g_string_append_c(job->out, (char)task->index);
}

static void end_mark(Job *job, Task *task)
{
    job->range.end = job->out->len;
}

static void cut_short(Job *job, size_t end)
{
    while ((job->out->str[end] & 0xc0) == 0x80)
        end--;
    g_string_truncate(job->out, end);
    g_string_append(job->out, "…");
    if (job->range.start >= end)
        job->range = (RsTextRange){job->out->len, job->out->len};
    else if (job->range.end > end)
        job->range.end = job->out->len;
}

static RsTextRange print(RsPrinter *printer, GString *out, RsBound term, const RsPosition *position)
{
    static void (*const performers[])(Job *, Task *) = {
        [TASK_TERM] = print_term,     [TASK_TAIL] = print_tail,   [TASK_ITEMS] = print_items,
        [TASK_CLOSE] = close_bracket, [TASK_END_MARK] = end_mark,
    };
    Job job = {printer, out, printer->syntax, .range = {SIZE_MAX, SIZE_MAX}};
    if (position)
        job.position = *position;
    rs_scratch_init(&job.tasks);
    if (!is_small_tree(&job, term))
        survey(&job, term);
    size_t end = printer->limit ? out->len + printer->limit : SIZE_MAX;
    RS_SCRATCH_PUSH(&job.tasks, Task, TASK_TERM, 0, term, position ? 0 : OFF_PATH);
    while (job.tasks.used > 0 && out->len <= end) {
        Task task = RS_SCRATCH_POP(&job.tasks, Task);
        task.term = resolve(&job, task.term);
        performers[task.kind](&job, &task);
    }
    if (out->len > end)
        cut_short(&job, end);
    rs_visited_clear(&job.compounds);
    rs_scratch_clear(&job.tasks);
    return (RsTextRange){MIN(job.range.start, out->len), MIN(job.range.end, out->len)};
}

RsTextRange rs_printer_append_marking(RsPrinter *printer, GString *out, RsBound term,
                                      RsPosition position)
{
    return print(printer, out, term, &position);
}

void rs_printer_append(RsPrinter *printer, GString *out, RsBound term)
{
    print(printer, out, term, NULL);
}

void rs_print_stored(GString *out, RsValue stored, RsValue names, RsSyntax syntax)
{
    if (rs_is_stored_ground(stored) && !rs_is_compound(stored)) {
        rs_print_atom(out, stored, syntax);
        return;
    }
    g_auto(RsPrinter) printer = {.syntax = syntax, .names = names};
    rs_printer_append(&printer, out, rs_loose(stored));
}

void rs_print(GString *out, RsValue value, RsSyntax syntax)
{
    rs_print_stored(out, value, RS_NONE, syntax);
}

char *rs_to_text(RsValue value, RsValue names, RsSyntax syntax, size_t limit)
{
    g_auto(RsPrinter) printer = {.syntax = syntax, .limit = limit, .names = names};
    GString *out = g_string_new(NULL);
    rs_printer_append(&printer, out, rs_loose(value));
    return g_string_free(out, false);
}
