#include "lang/clips/match-errors.h"

#include "lang/clips/templates.h"

static uint32_t pattern_number(const RsUse *use)
{
    uint32_t number = 0;
    for (RsUse *const *each = use->branch->uses; *each != use; each++)
        number += (*each)->match != NULL;
    return MAX(1, number + (use->match != NULL));
}

/* The rules that run through a node, newest first. */
static void echo_rules(RsClips *clips, const RsNode *node)
{
    const RsBranch *shown = NULL;
    for (guint i = node->uses != NULL ? node->uses->len : 0; i-- > 0;) {
        const RsUse *use = g_ptr_array_index(node->uses, i);
        if (use->branch != shown && !use->branch->rule->removed)
            rs_clips_echo(clips, "      Of pattern #%u in rule %s\n", pattern_number(use),
                          use->branch->rule->name);
        shown = use->branch;
    }
    for (guint i = node->children != NULL ? node->children->len : 0; i-- > 0;)
        echo_rules(clips, g_ptr_array_index(node->children, i));
}

static void echo_field(RsClips *clips, const RsNode *node, const RsFact *fact)
{
    const RsClipsTemplate *template = rs_clips_template_of(fact);
    g_autoptr(GString) text = g_string_new(NULL);
    rs_fact_print(fact, RS_SYNTAX_CLIPS, text);
    rs_clips_echo(clips,
                  "\n[FACTMCH1] This error occurred in the fact pattern network\n"
                  "   Currently active fact: %s\n",
                  text->str);
    if (rs_clips_is_implied(template))
        rs_clips_echo(clips, "   Problem resides in field #%u\n", node->question.element);
    else
        rs_clips_echo(clips, "   Problem resides in slot %s\n",
                      rs_clips_text(template->slots[node->question.location.field].name));
}

void rs_clips_on_match_failure(void *data, const RsNode *node, const RsFact *fact)
{
    RsClips *clips = data;
    if (clips->machine->unwind != RS_UNWIND_ERROR)
        return;
    clips->failed_in_change = true;
    if (!clips->is_6_30)
        return;
    if (fact != NULL)
        echo_field(clips, node, fact);
    else
        rs_clips_echo(clips, "\n[DRIVE1] This error occurred in the join network\n"
                             "   Problem resides in associated join\n");
    echo_rules(clips, node);
    rs_clips_echo(clips, "\n");
}
