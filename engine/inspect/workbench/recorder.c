#include "config.h"

#include "inspect/workbench/recorder.h"

#include "inspect/info.h"
#include "inspect/workbench/words.h"
#include "term/compare.h"

#include <glib/gi18n-lib.h>

/* Every move holds the whole state, so what is shown of a huge unification must be bounded. */
enum {
    MOST_MOVES = 600,
    MOST_ROWS = 48,
    MOST_PAIRS = 12,
    LONGEST_TERM = 300,
};

typedef struct {
    RsCell *cell;
    const RsCell *frame;
    const char *side; /* NULL until its frame comes to rs_unify() */
} Variable;

typedef struct {
    RsBound left, right;
    RsPairInfo info;
} Visit;

struct RsRecorder {
    RsUnifier *unifier;
    RsPrinter printer;
    RsRecordingInfo *info;
    GHashTable *texts; /* those that `info` owns, so that moves share them */
    GString *text;     /* the one being written */
    RsMoveFunc on_move;
    void *data;

    GArray *moves;     /* of RsMoveInfo */
    GArray *variables; /* of Variable */
    GArray *trail;     /* of RsTrailEntryInfo, with marks and undone entries */
    GArray *visited;   /* of Visit */
    GArray *copies;    /* of RsBindingInfo */
    size_t level;      /* of the unifier's trail, or SIZE_MAX before the first event */

    RsUnificationInfo view; /* what one move hands on to the next */
    RsBound terms[2];
    bool in_terms;    /* events have positions in `terms` */
    bool along_lists; /* the current pair is only the rest of two lists, and makes no move */
    bool unwinding;
    bool cut_short;
};

static const char *take_text(RsRecorder *self)
{
    const char *text = g_hash_table_lookup(self->texts, self->text->str);
    if (!text) {
        text = rs_info_text(self->info, self->text->str);
        g_hash_table_add(self->texts, (char *)text);
    }
    g_string_truncate(self->text, 0);
    return text;
}

static const char *term_text(RsRecorder *self, RsBound term)
{
    rs_words_term(&self->printer, self->text, term);
    return take_text(self);
}

static const char *cell_name(RsRecorder *self, const RsCell *cell)
{
    return term_text(self, rs_loose(rs_value(cell)));
}

static void add_variable(RsRecorder *self, Variable variable)
{
    for (guint i = 0; i < self->variables->len; i++) {
        if (g_array_index(self->variables, Variable, i).cell == variable.cell)
            return;
    }
    if (self->variables->len < MOST_ROWS)
        g_array_append_val(self->variables, variable);
}

void rs_recorder_add_cell(RsRecorder *recorder, RsCell *cell, const char *side)
{
    add_variable(recorder, (Variable){cell, NULL, rs_info_text(recorder->info, side)});
    rs_printer_name(&recorder->printer, rs_value(cell));
}

typedef struct {
    RsRecorder *recorder;
    const char *side;
} Census;

static bool add_heap_cell(RsCell *cell, void *data)
{
    const Census *census = data;
    add_variable(census->recorder, (Variable){cell, NULL, census->side});
    return false;
}

void rs_recorder_set_terms(RsRecorder *recorder, RsBound left, RsBound right)
{
    recorder->terms[0] = left;
    recorder->terms[1] = right;
    for (int side = 0; side < 2; side++) {
        RsBound term = recorder->terms[side];
        const char *title = side == 0 ? recorder->view.left.title : recorder->view.right.title;
        for (guint i = 0; term.frame && i < recorder->variables->len; i++) {
            Variable *variable = &g_array_index(recorder->variables, Variable, i);
            if (!variable->side && variable->frame == term.frame && rs_is_open(term.value))
                variable->side = title;
        }
        rs_find_cell(term, add_heap_cell, &(Census){recorder, title});
    }
}

static void show_term(RsRecorder *self, RsMarkedTerm *shown, RsBound term, const RsFineEvent *event)
{
    self->printer.as_written = true;
    RsTextRange range = rs_printer_append_marking(&self->printer, self->text, term,
                                                  event ? event->position : (RsPosition){0});
    self->printer.as_written = false;
    shown->text = take_text(self);
    shown->mark_start = event ? range.start : 0;
    shown->mark_end = event ? range.end : 0;
}

static void show_variables(RsRecorder *self, RsMoveInfo *move, const RsFineEvent *event)
{
    RsChainInfo *chains = rs_info_array(self->info, RsChainInfo, self->variables->len);
    g_autoptr(GPtrArray) seen = g_ptr_array_new();
    GArray *constraints = g_array_new(false, false, sizeof(char *));
    for (guint i = 0; i < self->variables->len; i++) {
        const RsCell *cell = g_array_index(self->variables, Variable, i).cell;
        chains[i].variable = cell_name(self, cell);
        rs_words_chain(&self->printer, self->text, cell);
        chains[i].chain = take_text(self);
        rs_printer_append(&self->printer, self->text, rs_loose(rs_value(cell)));
        chains[i].value = take_text(self);
        chains[i].bound = rs_cell_is_bound(cell);
        chains[i].changed = event && event->cell == cell &&
                            (event->kind == RS_FINE_BIND || event->kind == RS_FINE_UNWIND);
        for (RsValue rest = chains[i].bound ? RS_NONE : cell->constraints;
             rest != RS_NONE && seen->len < MOST_ROWS; rest = rs_cdr(rest)) {
            if (g_ptr_array_find(seen, rs_object(rs_car(rest)), NULL))
                continue;
            g_ptr_array_add(seen, rs_object(rs_car(rest)));
            rs_words_constraint(&self->printer, self->text, rs_car(rest));
            const char *text = take_text(self);
            g_array_append_val(constraints, text);
        }
    }
    move->view.chains = chains;
    move->view.n_chains = self->variables->len;
    move->constraints = rs_info_take_array(self->info, constraints, &move->n_constraints);
}

static bool is_rest(const RsWork *pair)
{
    return pair->index == 1 && (rs_is_cons(pair->left.value) || rs_is_cons(pair->right.value));
}

static void show_work(RsRecorder *self, RsMoveInfo *move, const RsFineEvent *event)
{
    RsPairInfo *work = rs_info_array(self->info, RsPairInfo, MIN(event->n_work, MOST_PAIRS));
    for (size_t i = event->n_work; i-- > 0 && move->n_work < MOST_PAIRS;) {
        const RsWork *pair = &event->work[i];
        if (pair->index != 1 || pair->left.value != RS_NIL || pair->right.value != RS_NIL)
            work[move->n_work++] = (RsPairInfo){term_text(self, pair->left),
                                                term_text(self, pair->right), is_rest(pair)};
    }
    move->work = work;
}

static void show_visited(RsRecorder *self, RsMoveInfo *move, const RsFineEvent *event)
{
    move->n_visited = MIN(self->visited->len, MOST_PAIRS);
    RsPairInfo *pairs = rs_info_array(self->info, RsPairInfo, move->n_visited);
    for (guint i = 0; i < move->n_visited; i++) {
        const Visit *visit =
            &g_array_index(self->visited, Visit, self->visited->len - move->n_visited + i);
        pairs[i] = visit->info;
        if (event && event->kind == RS_FINE_VISITED && visit->left.value == event->left.value &&
            visit->right.value == event->right.value)
            move->visited_hit = (int)i;
    }
    move->visited = pairs;
}

/* A copy, owned by the recording, of an array's last few items. */
static void *keep_last(RsRecorder *self, GArray *array, uint32_t *length)
{
    size_t size = g_array_get_element_size(array);
    *length = MIN(array->len, MOST_ROWS);
    return *length == 0
               ? NULL
               : rs_info_take(self->info, g_memdup2(array->data + (array->len - *length) * size,
                                                    *length * size));
}

static bool has_position(RsFineKind kind)
{
    return kind >= RS_FINE_BEGIN && kind <= RS_FINE_CLASH;
}

static void add_move(RsRecorder *self, const char *kind, const char *sentence,
                     const RsFineEvent *event)
{
    RsMoveInfo move = {kind, rs_info_text(self->info, sentence), self->view, .visited_hit = -1};
    const RsFineEvent *marked = event && self->in_terms && has_position(event->kind) ? event : NULL;
    show_term(self, &move.view.left, self->terms[0], marked);
    show_term(self, &move.view.right, self->terms[1], marked);
    show_variables(self, &move, event);
    if (event)
        show_work(self, &move, event);
    show_visited(self, &move, event);
    move.view.trail = keep_last(self, self->trail, &move.view.n_trail);
    move.copies = keep_last(self, self->copies, &move.n_copies);
    for (guint i = 0; i < self->trail->len; i++)
        g_array_index(self->trail, RsTrailEntryInfo, i).changed = false;
    if (!self->unwinding)
        self->info->outcome = self->moves->len;
    g_array_append_val(self->moves, move);
    if (self->on_move)
        self->on_move(self->moves->len - 1, event, self->data);
}

void rs_recorder_note(RsRecorder *recorder, const char *kind, const char *sentence,
                      RsVerdict verdict)
{
    recorder->view.verdict = verdict;
    if (verdict != RS_VERDICT_PENDING || recorder->moves->len < MOST_MOVES)
        add_move(recorder, kind, sentence, NULL);
}

static void follow_trail(RsRecorder *self, const RsFineEvent *event)
{
    self->level = MIN(self->level, event->n_trail);
    for (; self->level < event->n_trail; self->level++) {
        const RsCell *cell = event->trail[self->level].cell;
        RsTrailEntryInfo entry = {.variable = cell_name(self, cell), .changed = true};
        if (cell != event->cell) {
            g_string_append(self->text, _("{one constraint less}"));
        } else if (event->kind == RS_FINE_TRAIL_PUSH) {
            rs_words_term(&self->printer, self->text, rs_cell_binding(cell));
        } else if (event->constraint) {
            g_string_append_c(self->text, '{');
            rs_words_constraint(&self->printer, self->text, event->constraint);
            g_string_append_c(self->text, '}');
        }
        entry.value = take_text(self);
        g_array_append_val(self->trail, entry);
    }
    if (event->kind == RS_FINE_MARK)
        g_array_append_val(self->trail, ((RsTrailEntryInfo){true, "", "", .changed = true}));
    for (guint i = self->trail->len; event->kind == RS_FINE_UNWIND && i-- > 0;) {
        RsTrailEntryInfo *entry = &g_array_index(self->trail, RsTrailEntryInfo, i);
        if (!entry->is_mark && !entry->undone) {
            entry->undone = entry->changed = true;
            break;
        }
    }
}

/* Two stored ground terms clash as whole words. The user wants the first place where they differ.
 */
static void find_difference(RsFineEvent *clash, GArray *path)
{
    g_array_append_vals(path, clash->position.indices, clash->position.depth);
    while (rs_same_shape(clash->left.value, clash->right.value)) {
        uint32_t i = 0;
        while (rs_parts(clash->left.value)[i] == rs_parts(clash->right.value)[i])
            i++;
        g_array_append_val(path, i);
        clash->left = rs_part(clash->left, i);
        clash->right = rs_part(clash->right, i);
    }
    clash->position = (RsPosition){(uint32_t *)path->data, path->len};
}

static void note_failure(RsRecorder *self, const RsFineEvent *event)
{
    self->view.verdict = RS_VERDICT_FAILURE;
    if (event->kind == RS_FINE_SETTLE)
        return;
    self->view.clash_left =
        event->cell ? cell_name(self, event->cell) : term_text(self, event->left);
    self->view.clash_right =
        term_text(self, event->kind == RS_FINE_CLASH          ? event->right
                        : event->kind == RS_FINE_OCCURS_CHECK ? event->left
                                                              : rs_cell_binding(event->cell));
}

static void note_copy(RsRecorder *self, const RsFineEvent *event)
{
    /* All the values of one copying make one move. */
    if (event->count > 0)
        g_array_set_size(self->moves, self->moves->len - 1);
    self->view.verdict = RS_VERDICT_SUCCESS;
    self->printer.names = event->names;
    RsBindingInfo copy = {term_text(self, event->left), term_text(self, event->right),
                          rs_is_open(event->right.value)};
    g_array_append_val(self->copies, copy);
}

static void note_take(RsRecorder *self, const RsFineEvent *event)
{
    RsValue left = event->left.value;
    self->along_lists = event->position.indices[event->position.depth - 1] == 1 &&
                        (left == RS_NIL ? event->right.value == RS_NIL
                                        : rs_is_cons(left) && rs_is_cons(event->right.value));
}

/* Keeps the recorder's state up to date, and says whether the event is worth a move. */
static bool follow(RsRecorder *self, const RsFineEvent *event)
{
    switch (event->kind) {
    case RS_FINE_FRAME:
        for (size_t i = 0; i < event->count; i++)
            add_variable(self, (Variable){&event->cell[i], event->cell});
        return false;
    case RS_FINE_BEGIN:
        rs_recorder_set_terms(self, event->left, event->right);
        g_array_set_size(self->visited, 0);
        self->in_terms = true;
        self->along_lists = false;
        return true;
    case RS_FINE_WAKE:
    case RS_FINE_END:
        self->in_terms = false;
        return event->kind == RS_FINE_WAKE;
    case RS_FINE_TAKE:
        note_take(self, event);
        return !self->along_lists &&
               !(event->left.value == event->right.value && rs_is_stored_ground(event->left.value));
    case RS_FINE_DESCEND:
        self->info->cheap = false;
        return !self->along_lists;
    case RS_FINE_COMPARE:
        return !self->along_lists || event->left.value != RS_NIL;
    case RS_FINE_REMEMBER:
        if (self->moves->len < MOST_MOVES) {
            Visit visit = {event->left,
                           event->right,
                           {term_text(self, event->left), term_text(self, event->right)}};
            g_array_append_val(self->visited, visit);
        }
        return true;
    case RS_FINE_COPY_OUT:
        if (event->count < MOST_ROWS)
            note_copy(self, event);
        return event->count < MOST_ROWS;
    case RS_FINE_UNWIND:
        self->unwinding = true;
        return true;
    default:
        return true;
    }
}

static bool is_failure(const RsFineEvent *event)
{
    return event->kind == RS_FINE_CLASH ||
           (!event->ok && (event->kind == RS_FINE_OCCURS_CHECK ||
                           event->kind == RS_FINE_CYCLE_CHECK || event->kind == RS_FINE_SETTLE));
}

static void observe(const RsFineEvent *seen, void *data)
{
    RsRecorder *self = data;
    RsFineEvent event = *seen;
    if (!self->cut_short)
        follow_trail(self, &event);
    if (!follow(self, &event))
        return;
    g_autoptr(GArray) path = NULL;
    if (event.kind == RS_FINE_CLASH) {
        path = g_array_new(false, false, sizeof(uint32_t));
        find_difference(&event, path);
    }
    if (is_failure(&event))
        note_failure(self, &event);
    if (self->moves->len < MOST_MOVES || is_failure(&event) || event.kind == RS_FINE_COPY_OUT) {
        g_autofree char *sentence = rs_words_sentence(&self->printer, &event);
        add_move(self, rs_words_kind(event.kind), sentence, &event);
    } else if (!self->cut_short) {
        self->cut_short = true;
        add_move(self, "skip", _("There are too many moves to show, so only the outcome follows."),
                 NULL);
    }
}

RsRecorder *rs_recorder_new(RsUnifier *unifier, RsSyntax syntax, const char *left_title,
                            const char *right_title)
{
    RsRecorder *self = g_new0(RsRecorder, 1);
    self->unifier = unifier;
    self->printer = (RsPrinter){.syntax = syntax, .limit = LONGEST_TERM};
    self->info = rs_info_new(RsRecordingInfo);
    self->info->cheap = true;
    self->texts = g_hash_table_new(g_str_hash, g_str_equal);
    self->text = g_string_new(NULL);
    self->moves = g_array_new(false, false, sizeof(RsMoveInfo));
    self->variables = g_array_new(false, false, sizeof(Variable));
    self->trail = g_array_new(false, false, sizeof(RsTrailEntryInfo));
    self->visited = g_array_new(false, false, sizeof(Visit));
    self->copies = g_array_new(false, false, sizeof(RsBindingInfo));
    self->level = SIZE_MAX;
    self->view = (RsUnificationInfo){
        .dispatch = RS_DISPATCH_FULL,
        .instruction = -1,
        .left.title = rs_info_text(self->info, left_title),
        .right.title = rs_info_text(self->info, right_title),
        .clash_left = "",
        .clash_right = "",
    };
    rs_unifier_observe(unifier, observe, self);
    return self;
}

/* Fills in what was not yet known when each move was made. */
static void complete_moves(RsRecorder *self)
{
    RsMoveInfo *moves = (RsMoveInfo *)self->moves->data;
    for (guint i = self->moves->len; i-- > 0;) {
        RsUnificationInfo *view = &moves[i].view;
        view->move = i + 1;
        view->n_moves = self->moves->len;
        if (i >= self->info->outcome && view->verdict == RS_VERDICT_PENDING)
            view->verdict = RS_VERDICT_SUCCESS;
        if (!*view->left.text && i + 1 < self->moves->len) {
            view->left.text = moves[i + 1].view.left.text;
            view->right.text = moves[i + 1].view.right.text;
        }
        view->trail_note = view->n_trail == 0 ? _("Nothing has been bound.") : "";
        for (guint j = 0; j < view->n_chains; j++) {
            const char *side = g_array_index(self->variables, Variable, j).side;
            ((RsChainInfo *)view->chains)[j].side = side ? side : "";
        }
    }
}

RsRecordingInfo *rs_recorder_finish(RsRecorder *recorder)
{
    RsRecordingInfo *info = recorder->info;
    rs_unifier_observe(recorder->unifier, NULL, NULL);
    complete_moves(recorder);
    info->moves = rs_info_take_array(info, recorder->moves, &info->n_moves);
    rs_printer_clear(&recorder->printer);
    g_hash_table_unref(recorder->texts);
    g_string_free(recorder->text, true);
    g_array_unref(recorder->variables);
    g_array_unref(recorder->trail);
    g_array_unref(recorder->visited);
    g_array_unref(recorder->copies);
    g_free(recorder);
    return info;
}

void rs_recorder_set_instruction(RsRecorder *recorder, int line)
{
    recorder->view.instruction = line;
}

RsPrinter *rs_recorder_printer(RsRecorder *recorder)
{
    return &recorder->printer;
}

void rs_recorder_watch(RsRecorder *recorder, RsMoveFunc on_move, void *data)
{
    recorder->on_move = on_move;
    recorder->data = data;
}
