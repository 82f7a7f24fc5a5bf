#include "widgets/links.h"

static void explain_fact(RsState *state, uint32_t fact)
{
    rs_state_select_fact(state, fact);
    rs_state_show_panel(state, "why");
}

static void explain_firing(RsState *state, uint32_t firing)
{
    rs_state_select_firing(state, firing);
    rs_state_show_panel(state, "why");
}

static void explain_rule(RsState *state, uint32_t rule)
{
    rs_state_select_rule(state, rule);
    rs_state_show_panel(state, "why");
}

static const struct {
    const char *prefix;
    void (*follow)(RsState *state, uint32_t id);
} LINK_KINDS[] = {
    {"step:", rs_state_go_to_step},
    {"node:", rs_state_select_node},
    {"rule:", rs_state_select_rule},
    {"fact:", rs_state_select_fact},
    {"token:", rs_state_select_token},
    {"firing:", rs_state_select_firing},
    {"why:", explain_fact},
    {"why-firing:", explain_firing},
    {"why-not:", explain_rule},
};

typedef struct {
    RsState *state;
    void (*follow)(RsState *state, uint32_t id);
    uint32_t id;
} Click;

static gboolean follow_link(gpointer data)
{
    Click *click = data;
    click->follow(click->state, click->id);
    rs_state_release(click->state);
    g_object_unref(click->state);
    return G_SOURCE_REMOVE;
}

/* Following a link often rewrites its label, which GtkLabel does not survive inside the signal. */
static gboolean activate_link(GtkLabel *label, const char *uri, RsState *state)
{
    for (gsize i = 0; i < G_N_ELEMENTS(LINK_KINDS); i++) {
        if (!g_str_has_prefix(uri, LINK_KINDS[i].prefix))
            continue;
        Click *click = g_new(Click, 1);
        *click = (Click){g_object_ref(state), LINK_KINDS[i].follow,
                         g_ascii_strtoull(uri + strlen(LINK_KINDS[i].prefix), NULL, 10)};
        rs_state_hold(state);
        g_idle_add_full(G_PRIORITY_HIGH_IDLE, follow_link, click, g_free);
    }
    return TRUE;
}

void rs_links_attach(GtkLabel *label, RsState *state)
{
    g_signal_connect(label, "activate-link", G_CALLBACK(activate_link), state);
}
