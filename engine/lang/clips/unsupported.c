/* The parts of CLIPS that are left out, so that an error can name them. */
#include "config.h"

#include "lang/clips/compile.h"

#include <glib/gi18n-lib.h>

// clang-format off
static const char *const of_objects[] = {
    "active-duplicate-instance", "active-initialize-instance", "active-make-instance",
    "active-message-duplicate-instance", "active-message-modify-instance", "active-modify-instance",
    "any-instancep", "bload-instances", "browse-classes", "bsave-instances", "call-next-handler",
    "class-abstractp", "class-existp", "class-reactivep", "class-slots", "class-subclasses",
    "class-superclasses", "defclass", "defclass-module", "definstances", "definstances-module",
    "defmessage-handler", "delayed-do-for-all-instances", "delete-instance", "describe-class",
    "do-for-all-instances", "do-for-instance", "duplicate-instance", "dynamic-get", "dynamic-put",
    "find-all-instances", "find-instance", "get-class-defaults-mode", "get-defclass-list",
    "get-definstances-list", "get-defmessage-handler-list", "init-slots", "initialize-instance",
    "instance-address", "instance-existp", "instance-name", "instances", "list-defclasses",
    "list-definstances", "list-defmessage-handlers", "load-instances", "make-instance",
    "message-duplicate-instance", "message-handler-existp", "message-modify-instance",
    "modify-instance", "next-handlerp", "object-pattern-match-delay", "override-next-handler",
    "ppdefclass", "ppdefinstances", "ppdefmessage-handler", "ppinstance", "preview-send",
    "restore-instances", "save-instances", "send", "set-class-defaults-mode",
    "slot-allowed-classes", "slot-allowed-values", "slot-cardinality", "slot-default-value",
    "slot-delete$", "slot-direct-accessp", "slot-direct-delete$", "slot-direct-insert$",
    "slot-direct-replace$", "slot-existp", "slot-facets", "slot-initablep", "slot-insert$",
    "slot-publicp", "slot-range", "slot-replace$", "slot-sources", "slot-types", "slot-writablep",
    "subclassp", "superclassp", "undefclass", "undefinstances", "undefmessage-handler",
    "unmake-instance", NULL,
};

static const char *const of_generics[] = {
    "call-next-method", "call-specific-method", "defgeneric", "defgeneric-module", "defmethod",
    "get-defgeneric-list", "get-defmethod-list", "get-method-restrictions", "list-defgenerics",
    "list-defmethods", "next-methodp", "override-next-method", "ppdefgeneric", "ppdefmethod",
    "preview-generic", "undefgeneric", "undefmethod", NULL,
};

static const char *const of_images[] = {
    "bload", "bload-facts", "bsave", "bsave-facts", "constructs-to-c", NULL,
};

static const char *const of_profiling[] = {
    "get-profile-percent-threshold", "join-activity", "join-activity-reset", "profile",
    "profile-info", "profile-reset", "set-profile-percent-threshold", NULL,
};

static const char *const of_folders[] = {
    "chdir", NULL,
};

static const char *const others[] = {
    "deftemplate-slot-facet-existp", "deftemplate-slot-facet-value", "fetch",
    "get-beta-memory-resizing", "get-function-restrictions", "get-region", "mem-requests",
    "options", "print-region", "set-beta-memory-resizing", "set-locale", "toss", NULL,
};
// clang-format on

static const struct {
    const char *const *names;
    const char *message; /* takes the name */
} parts[] = {
    {of_objects, N_("%s belongs to the CLIPS object system (COOL), which is not supported")},
    {of_generics, N_("%s belongs to CLIPS's generic functions, which are not supported")},
    {of_images, N_("%s belongs to CLIPS's binary images, which are not supported")},
    {of_profiling, N_("%s is not supported; use the Profile page, or retescope-cli profile")},
    {of_folders,
     N_("%s is not supported; load and batch also look beside the file that calls them")},
    {others, N_("%s is a CLIPS function that is not supported")},
};

bool rs_clips_check_supported(RsClips *clips, const RsClipsForm *name)
{
    const char *text = rs_clips_text(name->token.value);
    for (size_t i = 0; i < G_N_ELEMENTS(parts); i++) {
        if (g_strv_contains(parts[i].names, text))
            return rs_fail_at(clips->machine, name->token.span, RS_EVAL_ERROR_UNSUPPORTED,
                              _(parts[i].message), text);
    }
    return true;
}
