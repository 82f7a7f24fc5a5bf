/* The parts of CLIPS that are left out, so that an error can name them. */
#include "lang/clips/compile.h"

static const char *const of_objects[] = {
    "defclass",
    "definstances",
    "defmessage-handler",
    "send",
    "make-instance",
    "unmake-instance",
    "initialize-instance",
    "active-make-instance",
    "active-initialize-instance",
    "delete-instance",
    "modify-instance",
    "message-modify-instance",
    "duplicate-instance",
    "message-duplicate-instance",
    "instances",
    "instance-name",
    "instance-address",
    "instance-existp",
    "any-instancep",
    "find-instance",
    "find-all-instances",
    "do-for-instance",
    "do-for-all-instances",
    "delayed-do-for-all-instances",
    "load-instances",
    "save-instances",
    "restore-instances",
    "bload-instances",
    "bsave-instances",
    "class-existp",
    "class-slots",
    "class-superclasses",
    "class-subclasses",
    "superclassp",
    "subclassp",
    "slot-existp",
    "slot-allowed-values",
    "slot-insert$",
    "slot-replace$",
    "slot-delete$",
    "dynamic-get",
    "dynamic-put",
    "describe-class",
    "browse-classes",
    "list-defclasses",
    "get-defclass-list",
    "call-next-handler",
    "object-pattern-match-delay",
    NULL,
};

static const char *const of_generics[] = {
    "defgeneric",           "defmethod",    "call-next-method", "call-specific-method",
    "override-next-method", "next-methodp", "list-defgenerics", "list-defmethods",
    "preview-generic",      NULL,
};

static const char *const of_images[] = {
    "bload", "bsave", "bload-facts", "bsave-facts", "constructs-to-c", NULL,
};

void rs_clips_refuse_objects(RsClips *clips, const RsClipsForm *where, const char *what)
{
    rs_fail_at(clips->machine, where->token.span, RS_EVAL_ERROR_UNSUPPORTED,
               "%s belongs to the CLIPS object system (COOL), which is not supported", what);
}

bool rs_clips_check_supported(RsClips *clips, const RsClipsForm *name)
{
    const char *text = rs_clips_text(name->token.value);
    if (g_strv_contains(of_objects, text)) {
        rs_clips_refuse_objects(clips, name, text);
        return false;
    }
    const char *part = g_strv_contains(of_generics, text) ? "generic functions"
                       : g_strv_contains(of_images, text) ? "binary images"
                                                          : NULL;
    return part == NULL ||
           rs_fail_at(clips->machine, name->token.span, RS_EVAL_ERROR_UNSUPPORTED,
                      "%s belongs to CLIPS's %s, which are not supported", text, part);
}
