/* Parts of Common Lisp that are left out. Naming them gives a better error than "not defined". */
#include "lang/joshua/lisp/state.h"

static const struct {
    const char *reason;
    const char *names;
} groups[] = {
    {"there is no object system; use defstruct",
     "defclass defgeneric defmethod make-instance with-slots with-accessors call-next-method "
     "find-class class-of change-class print-object defflavor"},
    {"a Joshua program cannot use files; name all the program's files when you open it",
     "load compile-file open close with-open-file with-open-stream probe-file delete-file "
     "rename-file directory pathname"},
    {"an array has a fixed size",
     "vector-push vector-push-extend vector-pop adjust-array fill-pointer"},
    {"define a function named (setf NAME) instead",
     "defsetf define-setf-expander define-modify-macro"},
    {"the reader cannot be changed",
     "set-macro-character set-dispatch-macro-character copy-readtable set-syntax-from-char"},
    {"there is one namespace, and no package objects",
     "make-package find-package find-symbol symbol-package do-symbols do-external-symbols"},
    {"there are no complex numbers", "complex realpart imagpart"},
    {"a string cannot be changed", "nstring-upcase nstring-downcase nstring-capitalize"},
    {"it is outside the Lisp that rule programs can use",
     "symbol-macrolet define-symbol-macro define-compiler-macro deftype progv load-time-value "
     "restart-bind with-input-from-string with-hash-table-iterator compile trace untrace step "
     "break sleep"},
};

void rs_lisp_install_unsupported(RsLisp *lisp)
{
    for (size_t i = 0; i < G_N_ELEMENTS(groups); i++) {
        g_auto(GStrv) names = g_strsplit(groups[i].names, " ", -1);
        for (char **name = names; *name != NULL; name++)
            rs_lisp_add_unsupported(lisp, *name, groups[i].reason);
    }
}
