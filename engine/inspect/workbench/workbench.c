#include "config.h"

#include "inspect/info.h"
#include "inspect/workbench/goals.h"
#include "inspect/workbench/recorder.h"
#include "inspect/workbench/trees.h"
#include "lang/joshua/lisp/reader.h"
#include "term/compare.h"
#include "term/constraint.h"

#include <glib/gi18n-lib.h>

/* The result is for reading and for scripts, so only a text that no one could want is cut. */
enum {
    LONGEST_RESULT = 1 << 20
};

/* The texts are indexed as their errors are. */
enum {
    LEFT = RS_WORKBENCH_ERROR_LEFT,
    RIGHT = RS_WORKBENCH_ERROR_RIGHT,
    WHERE = RS_WORKBENCH_ERROR_WHERE,
    N_TEXTS,
};

typedef struct {
    const RsWorkbenchInput *input;
    RsWorkbenchInfo *info;
    RsHeap *heap;
    RsUnifier *unifier;
    RsUnifier *trial; /* unwatched, for goals whose bindings are not kept */
    RsRecorder *recorder;
    RsValue terms[N_TEXTS]; /* the last is a list of goals */
    GPtrArray *cells;       /* in order of appearance */
    GHashTable *sides;      /* from a cell to its RsVariableSide */
} Bench;

G_DEFINE_QUARK(rs - workbench - error - quark, rs_workbench_error)

static const char *const side_names[] = {
    [RS_VARIABLE_SIDE_NEITHER] = N_("constraint"),
    [RS_VARIABLE_SIDE_LEFT] = N_("left"),
    [RS_VARIABLE_SIDE_RIGHT] = N_("right"),
    [RS_VARIABLE_SIDE_BOTH] = N_("both"),
};

const char *rs_variable_side_name(RsVariableSide side)
{
    return side_names[side];
}

const char *rs_variable_side_label(RsVariableSide side)
{
    return _(side_names[side]);
}

/* The list of the forms in a text, or RS_NONE. */
static RsValue read_forms(Bench *bench, int which, const char *text, GError **error)
{
    if (!g_utf8_validate(text, -1, NULL)) {
        g_set_error_literal(error, RS_WORKBENCH_ERROR, which, _("the text is not valid UTF-8"));
        return RS_NONE;
    }
    g_autoptr(RsMachine) machine = rs_machine_new(bench->heap, bench->unifier);
    g_autoptr(RsSource) source = rs_source_new(0, "", text);
    g_autoptr(GArray) forms = g_array_new(false, false, sizeof(RsValue));
    RsReadCursor cursor = {source};
    RsReadResult result;
    RsValue form;
    while ((result = rs_lisp_read(machine, &cursor, NULL, &form, NULL)) == RS_READ_FORM)
        g_array_append_val(forms, form);
    if (result == RS_READ_END)
        return rs_list(bench->heap, (RsValue *)forms->data, forms->len, RS_NIL);
    RsSpan span;
    g_autoptr(GError) cause = rs_machine_take_error(machine, &span);
    g_set_error(error, RS_WORKBENCH_ERROR, which, _("%s (at column %u)"), cause->message,
                rs_source_locate(source, span.start).column);
    return RS_NONE;
}

static bool read_term(Bench *bench, int which, const char *text, GError **error)
{
    RsValue forms = read_forms(bench, which, text, error);
    if (forms == RS_NONE)
        return false;
    if (forms == RS_NIL || rs_cdr(forms) != RS_NIL) {
        g_set_error_literal(error, RS_WORKBENCH_ERROR, which,
                            _("write one term, such as [p ?x (f 1)]"));
        return false;
    }
    bench->terms[which] = rs_car(forms);
    return true;
}

static bool read_goals(Bench *bench, const char *text, GError **error)
{
    bench->terms[WHERE] = read_forms(bench, WHERE, text ? text : "", error);
    for (RsValue rest = bench->terms[WHERE]; rs_is_cons(rest); rest = rs_cdr(rest)) {
        if (!rs_goal_is_valid(rs_car(rest))) {
            g_autofree char *goal = rs_to_text(rs_car(rest), RS_NONE, RS_SYNTAX_LISP_SOURCE, 60);
            g_set_error(error, RS_WORKBENCH_ERROR, WHERE,
                        _("%s is none of [in ?x 1 10], [sum ?total ?a ?b], [dif A B], [unify A B], "
                          "[not [unify A B]] and [freeze ?x GOAL]"),
                        goal);
            return false;
        }
    }
    return bench->terms[WHERE] != RS_NONE;
}

typedef struct {
    Bench *bench;
    GHashTable *named; /* from a name to the first cell that had it */
    int text;
} Scan;

static bool join_namesake(RsCell *cell, void *data)
{
    const Scan *scan = data;
    RsCell *first = g_hash_table_lookup(scan->named, rs_object(cell->name));
    if (!first && cell->name != RS_NONE)
        g_hash_table_insert(scan->named, rs_object(cell->name), cell);
    else if (first && !(scan->text == RIGHT && scan->bench->input->apart))
        rs_unify(scan->bench->unifier, rs_loose(rs_value(first)), rs_loose(rs_value(cell)));
    return false;
}

static bool note_side(RsCell *cell, void *data)
{
    static const RsVariableSide sides[] = {[LEFT] = RS_VARIABLE_SIDE_LEFT,
                                           [RIGHT] = RS_VARIABLE_SIDE_RIGHT,
                                           [WHERE] = RS_VARIABLE_SIDE_NEITHER};
    const Scan *scan = data;
    int side = GPOINTER_TO_INT(g_hash_table_lookup(scan->bench->sides, cell)) | sides[scan->text];
    if (g_hash_table_insert(scan->bench->sides, cell, GINT_TO_POINTER(side)))
        g_ptr_array_add(scan->bench->cells, cell);
    return false;
}

static void scan_texts(Bench *bench, RsCellFunc visit)
{
    g_autoptr(GHashTable) named = g_hash_table_new(NULL, NULL);
    for (int i = 0; i < N_TEXTS; i++)
        rs_find_cell(rs_loose(bench->terms[i]), visit, &(Scan){bench, named, i});
}

static RsVariableSide side_of(const Bench *bench, const RsCell *cell)
{
    return GPOINTER_TO_INT(g_hash_table_lookup(bench->sides, cell));
}

/* The younger of two cells is bound to the older. These ages make chains run from left to right, as
 * in the paper's Figure 3, and away from variables that are only in a constraint. */
static void set_ages(Bench *bench)
{
    guint n = bench->cells->len;
    for (guint i = 0; i < n; i++) {
        RsCell *cell = bench->cells->pdata[i];
        cell->age = side_of(bench, cell) == RS_VARIABLE_SIDE_NEITHER ? n + i : n - 1 - i;
    }
}

/* Stores the terms and takes them out again, so that they are as the network would hold them, with
 * one cell for each variable. */
static void make_cells(Bench *bench)
{
    scan_texts(bench, join_namesake);
    RsBound read[N_TEXTS];
    RsValue stored[N_TEXTS];
    RsVariables variables;
    for (int i = 0; i < N_TEXTS; i++)
        read[i] = rs_loose(bench->terms[i]);
    rs_unified_values(bench->unifier, read, N_TEXTS, stored, &variables);
    rs_instantiate(bench->heap, stored, N_TEXTS, variables, bench->terms);
    scan_texts(bench, note_side);
    set_ages(bench);
}

static char *text_of(Bench *bench, RsValue term, size_t limit)
{
    RsPrinter *printer = rs_recorder_printer(bench->recorder);
    size_t usual = printer->limit;
    GString *text = g_string_new(NULL);
    printer->limit = limit ? limit : usual;
    rs_printer_append(printer, text, rs_loose(term));
    printer->limit = usual;
    return g_string_free(text, false);
}

static bool deny(Bench *bench, RsValue goal)
{
    RsTrailMark mark = rs_trail_mark(bench->trial);
    bool holds = rs_goal_impose(bench->trial, goal);
    rs_trail_unwind(bench->trial, mark);
    g_autofree char *text = text_of(bench, goal, 0);
    g_autofree char *sentence = g_strdup_printf(
        holds ? _("%s would succeed, so its negation fails. Unlike dif, it does not wait.")
              : _("%s would fail, so its negation holds, and binds nothing."),
        text);
    rs_recorder_note(bench->recorder, "negation", sentence,
                     holds ? RS_VERDICT_FAILURE : RS_VERDICT_PENDING);
    return !holds;
}

static bool impose(Bench *bench, RsValue goal, const char *format)
{
    g_autofree char *text = text_of(bench, goal, 0);
    g_autofree char *sentence = g_strdup_printf(format, text);
    rs_recorder_note(bench->recorder, "goal", sentence, RS_VERDICT_PENDING);
    RsValue denied = rs_goal_denied(goal);
    return denied != RS_NONE ? deny(bench, denied) : rs_goal_impose(bench->unifier, goal);
}

static bool run_woken_goals(Bench *bench)
{
    for (RsValue goal; (goal = rs_take_woken_goal(bench->unifier)) != RS_NONE;) {
        if (!impose(bench, goal, _("Its variable has a value, so the frozen goal %s runs.")))
            return false;
    }
    return true;
}

static bool solve(Bench *bench)
{
    for (RsValue rest = bench->terms[WHERE]; rest != RS_NIL; rest = rs_cdr(rest)) {
        if (!impose(bench, rs_car(rest), _("Impose %s.")) || !run_woken_goals(bench))
            return false;
    }
    return rs_unify(bench->unifier, rs_loose(bench->terms[LEFT]), rs_loose(bench->terms[RIGHT])) &&
           run_woken_goals(bench);
}

static void describe_unifier(Bench *bench)
{
    RsWorkbenchInfo *info = bench->info;
    info->term = rs_info_take(info, text_of(bench, bench->terms[LEFT], LONGEST_RESULT));
    info->n_variables = bench->cells->len;
    RsSubstitutionInfo *variables = rs_info_array(info, RsSubstitutionInfo, info->n_variables);
    for (guint i = 0; i < bench->cells->len; i++) {
        RsCell *cell = bench->cells->pdata[i];
        variables[i].variable = rs_info_text(
            info, rs_printer_name(rs_recorder_printer(bench->recorder), rs_value(cell)));
        variables[i].side = side_of(bench, cell);
        if (rs_cell_is_bound(cell))
            variables[i].value = rs_info_take(
                info, text_of(bench, rs_value(cell), MAX(LONGEST_RESULT / info->n_variables, 100)));
    }
    info->variables = variables;
}

/* As a match node fills a token's environment: with the variables of the left term, if it has any.
 */
static void copy_out(Bench *bench)
{
    bool only_left = bench->input->apart && !rs_is_stored_ground(bench->terms[LEFT]);
    g_autofree RsBound *slots = g_new(RsBound, bench->cells->len);
    g_autofree RsValue *stored = g_new(RsValue, bench->cells->len);
    size_t n = 0;
    for (guint i = 0; i < bench->cells->len; i++) {
        if (!only_left || side_of(bench, bench->cells->pdata[i]) == RS_VARIABLE_SIDE_LEFT)
            slots[n++] = rs_loose(rs_value(bench->cells->pdata[i]));
    }
    RsCopyResult result = rs_unified_values(bench->unifier, slots, n, stored, NULL);
    bench->info->cyclic = result == RS_COPY_CYCLIC;
    if (result != RS_COPY_DONE)
        rs_recorder_note(
            bench->recorder, "no-copy",
            bench->info->cyclic
                ? _("The terms unify, but in a cyclic term, which no token or fact can "
                    "store. So nothing is copied out.")
                : _("The terms unify, but a variable is still constrained, which no "
                    "token or fact can store. So nothing is copied out."),
            RS_VERDICT_SUCCESS);
}

static void add_remark(Bench *bench)
{
    RsWorkbenchInfo *info = bench->info;
    bool ground[] = {rs_is_stored_ground(bench->terms[LEFT]),
                     rs_is_stored_ground(bench->terms[RIGHT])};
    bool constrained = bench->terms[WHERE] != RS_NIL;
    info->semi = !constrained && (ground[LEFT] || ground[RIGHT]);
    const char *semi =
        constrained     ? _("Semi matching would not do: it knows nothing of constraints.")
        : ground[RIGHT] ? _("Semi matching would have been enough: the right term is ground.")
        : ground[LEFT]  ? _("Semi matching would have been enough: the left term is ground.")
                        : _("Semi matching would not do: both terms hold variables.");
    const char *cheap =
        info->recording->cheap ? _("The cheap path was enough.") : _("The work stack was needed.");
    info->remark = rs_info_printf(info, "%s %s", cheap, semi);
}

static void run(Bench *bench)
{
    RsWorkbenchInfo *info = bench->info;
    bench->recorder = rs_recorder_new(
        bench->unifier, bench->input->upper_case ? RS_SYNTAX_PRIN1 : RS_SYNTAX_LISP_SOURCE,
        rs_variable_side_label(RS_VARIABLE_SIDE_LEFT),
        rs_variable_side_label(RS_VARIABLE_SIDE_RIGHT));
    for (guint i = 0; i < bench->cells->len; i++)
        rs_recorder_add_cell(bench->recorder, bench->cells->pdata[i],
                             rs_variable_side_label(side_of(bench, bench->cells->pdata[i])));
    RsTrees *trees = rs_trees_new(info, rs_recorder_printer(bench->recorder), bench->terms[LEFT],
                                  bench->terms[RIGHT]);
    for (guint i = 0; i < bench->cells->len; i++)
        rs_trees_add_cell(trees, bench->cells->pdata[i]);
    rs_recorder_watch(bench->recorder, rs_trees_follow, trees);
    rs_recorder_set_terms(bench->recorder, rs_loose(bench->terms[LEFT]),
                          rs_loose(bench->terms[RIGHT]));

    RsTrailMark mark = rs_trail_mark(bench->unifier);
    info->unifies = solve(bench);
    if (info->unifies) {
        describe_unifier(bench);
        copy_out(bench);
    }
    rs_trail_unwind(bench->unifier, mark);

    rs_trees_finish(trees);
    g_autoptr(RsRecordingInfo) recording = rs_recorder_finish(bench->recorder);
    info->recording = rs_info_keep(info, recording);
    if (!info->unifies)
        info->reason = info->recording->moves[info->recording->outcome].sentence;
    add_remark(bench);
}

RsWorkbenchInfo *rs_workbench_run(const RsWorkbenchInput *input, GError **error)
{
    g_autoptr(RsHeap) heap = rs_heap_new();
    g_autoptr(RsUnifier) unifier = rs_unifier_new(heap, input->occurs);
    g_autoptr(RsUnifier) trial = rs_unifier_new(heap, input->occurs);
    g_autoptr(GPtrArray) cells = g_ptr_array_new();
    g_autoptr(GHashTable) sides = g_hash_table_new(NULL, NULL);
    Bench bench = {input,          .heap = heap,   .unifier = unifier,
                   .trial = trial, .cells = cells, .sides = sides};
    if (!read_term(&bench, LEFT, input->left, error) ||
        !read_term(&bench, RIGHT, input->right, error) || !read_goals(&bench, input->where, error))
        return NULL;
    bench.info = rs_info_new(RsWorkbenchInfo);
    bench.info->term = bench.info->reason = "";
    make_cells(&bench);
    run(&bench);
    return bench.info;
}
