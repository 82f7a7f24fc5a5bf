/* Values as text. Nothing here recurses on the depth of a term, allocates on the heap or fails.
 *
 * Distinct unbound variables get distinct names: ?X and ?X_2, or ?_1 for one with no name. A cycle
 * prints with labels, as #1=(F #1#), and so does sharing that would make the text explode. */
#pragma once

#include "term/position.h"

typedef enum {
    RS_SYNTAX_PRINC,        /* Lisp, for people: strings and characters bare */
    RS_SYNTAX_PRIN1,        /* Lisp, for the reader */
    RS_SYNTAX_LISP_SOURCE,  /* the same in lower case, as programs are written */
    RS_SYNTAX_PRINTOUT,     /* CLIPS's printout: a string is bare, except within a multifield */
    RS_SYNTAX_CLIPS,        /* CLIPS's prompt and fact lists: strings in quotes, with no escapes */
    RS_SYNTAX_CLIPS_SOURCE, /* CLIPS, for the reader: save-facts, implode$ */
} RsSyntax;

/* Appends one atom or loose term. */
void rs_print(GString *out, RsValue value, RsSyntax syntax);
/* Appends a stored term. `names` is the vector of its variables' names, or RS_NONE. */
void rs_print_stored(GString *out, RsValue stored, RsValue names, RsSyntax syntax);
/* The same as a new string, cut short with an ellipsis near `limit` bytes unless that is 0. */
char *rs_to_text(RsValue value, RsValue names, RsSyntax syntax, size_t limit);

/* Prints several terms with one naming of their variables:
 *     g_auto(RsPrinter) printer = {.syntax = RS_SYNTAX_PRIN1, .limit = 200}; */
typedef struct RsPrinter {
    RsSyntax syntax;
    size_t limit;    /* bytes for each term, or 0 */
    bool as_written; /* print a bound variable's name, not its value */
    RsValue names;   /* of the numbered variables of terms that come with no frame */
    /* Unless NULL, it prints each atom and variable. */
    void (*print_leaf)(struct RsPrinter *printer, GString *out, RsValue leaf);

    /* Private. */
    GHashTable *name_of;
    GHashTable *taken;
} RsPrinter;

void rs_printer_clear(RsPrinter *printer);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(RsPrinter, rs_printer_clear)

void rs_printer_append(RsPrinter *printer, GString *out, RsBound term);

/* Byte offsets into a string. */
typedef struct {
    size_t start;
    size_t end;
} RsTextRange;

/* Also says where in `out` the subterm at `position` went. A position inside something that prints
 * whole (a variable, a label) gives that. The range is empty if the limit cut the subterm off. */
RsTextRange rs_printer_append_marking(RsPrinter *printer, GString *out, RsBound term,
                                      RsPosition position);

/* The name, with its "?", that a cell or numbered variable has or will have in this printer. */
const char *rs_printer_name(RsPrinter *printer, RsValue variable);
