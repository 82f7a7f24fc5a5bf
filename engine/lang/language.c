#include "lang/language.h"

typedef struct {
    const RsLanguage *language;
    const char *const *extensions;
    const char *const *signs; /* text that only its programs are likely to hold */
} Candidate;

static const Candidate candidates[] = {
    {
        &rs_clips_language,
        (const char *const[]){".clp", ".clips", ".bat", NULL},
        (const char *const[]){"=>", "(deftemplate", "(deffacts", "(deffunction", "(defglobal",
                              "(defmodule", "(printout", "(assert (", "(reset)", "(run)", NULL},
    },
    {
        &rs_joshua_language,
        (const char *const[]){".joshua", ".lisp", NULL},
        (const char *const[]){"(define-predicate", "(:forward", "(:backward", "(tell ", "(ask ",
                              "(defun ", "(defvar ", "(defparameter ", "(in-package", "~%", NULL},
    },
};

const RsLanguage *rs_language_named(const char *name)
{
    for (size_t i = 0; i < G_N_ELEMENTS(candidates); i++) {
        if (g_ascii_strcasecmp(name, candidates[i].language->name) == 0)
            return candidates[i].language;
    }
    return NULL;
}

static size_t count_signs(const Candidate *candidate, const char *text)
{
    size_t count = 0;
    for (const char *at = text; *at != '\0'; at++) {
        if (*at == ';')
            at += strcspn(at, "\n") - 1;
        for (const char *const *sign = candidate->signs; *sign != NULL; sign++)
            count += **sign == *at && g_ascii_strncasecmp(at, *sign, strlen(*sign)) == 0;
    }
    return count;
}

const RsLanguage *rs_language_detect(const char *file_name, const char *text)
{
    const char *dot = file_name != NULL ? strrchr(file_name, '.') : NULL;
    g_autofree char *extension = g_ascii_strdown(dot != NULL ? dot : "", -1);
    for (size_t i = 0; i < G_N_ELEMENTS(candidates); i++) {
        if (g_strv_contains(candidates[i].extensions, extension))
            return candidates[i].language;
    }
    bool is_joshua = count_signs(&candidates[1], text) > count_signs(&candidates[0], text);
    return candidates[is_joshua].language;
}
