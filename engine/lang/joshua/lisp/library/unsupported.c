/* Parts of Common Lisp that are left out. Naming them gives a better error than "not defined". */
#include "config.h"

#include "lang/joshua/lisp/state.h"

#include <glib/gi18n-lib.h>

static const struct {
    const char *message;
    const char *names;
} groups[] = {
    {N_("%s is not supported: there is no object system; use defstruct"),
     "defclass defgeneric defmethod make-instance with-slots with-accessors call-next-method "
     "find-class class-of change-class print-object defflavor"},
    {N_("%s is not supported: a Joshua program cannot use files; name all the program's files when "
        "you open it"),
     "load compile-file open close with-open-file with-open-stream probe-file delete-file "
     "rename-file directory pathname"},
    {N_("%s is not supported: a vector grows only by vector-push-extend"), "adjust-array"},
    {N_("%s is not supported: define a function named (setf NAME) instead"),
     "define-setf-expander"},
    {N_("%s is not supported: the reader cannot be changed"),
     "set-macro-character set-dispatch-macro-character copy-readtable set-syntax-from-char"},
    {N_("%s is not supported: there is one namespace, and no package objects"),
     "make-package find-package find-symbol symbol-package do-symbols do-external-symbols"},
    {N_("%s is not supported: there are no complex numbers"), "complex realpart imagpart"},
    {N_("%s is not supported: a string cannot be changed"),
     "nstring-upcase nstring-downcase nstring-capitalize"},
    {N_("%s is not supported: it is outside the Lisp that rule programs can use"),
     "symbol-macrolet define-symbol-macro define-compiler-macro progv load-time-value "
     "restart-bind with-hash-table-iterator compile trace untrace step "
     "break"},
};

void rs_lisp_install_unsupported(RsLisp *lisp)
{
    for (size_t i = 0; i < G_N_ELEMENTS(groups); i++) {
        g_auto(GStrv) names = g_strsplit(groups[i].names, " ", -1);
        for (char **name = names; *name != NULL; name++)
            rs_lisp_add_unsupported(lisp, *name, groups[i].message);
    }
}
