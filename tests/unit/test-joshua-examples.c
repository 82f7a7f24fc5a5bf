/* Each demonstration system's answer, at its own size and a larger one, checked without rules. */
#include "support/plain-run.h"
#include "support/scratch.h"
#include "test-paths.h"

#include <retescope/debug/network.h>
#include <retescope/debug/state.h>
#include <string.h>

typedef struct {
    const char *name;
    void (*check)(GStrv lines, int size);
    int sizes[2]; /* the example's own, then another */
    bool ground;  /* it should compile to no full programs */
    const char *settings;
    const char *output; /* in place of `check` */
    const char *audit;  /* Lisp to run afterwards */
} Example;

/* The first `n` runs of digits in a line. */
static void read_numbers(const char *line, int *numbers, int n)
{
    for (int i = 0; i < n; i++) {
        char *end = NULL;
        line = strpbrk(line, "0123456789");
        g_assert_nonnull(line);
        numbers[i] = (int)g_ascii_strtoll(line, &end, 10);
        line = end;
    }
}

/* A world in which every premise holds and nobody is rich. Whatever is proved must hold in it. */
static const char MODEL[] =
    "(defun holds (f)"
    "  (ecase (first f)"
    "    (and (and (holds (second f)) (holds (third f))))"
    "    (or (or (holds (second f)) (holds (third f))))"
    "    (implies (or (not (holds (second f))) (holds (third f))))"
    "    (stage (<= 0 (second f) *size*))"
    "    ((willing glad) t)"
    "    (rich nil)))"
    "(let ((true 0) (false 0))"
    "  (ask* [proved ?f] (if (holds ?f) (incf true) (incf false)))"
    "  (format t \"~a false, ~:[too few~;enough~] true\" false (> true (* 2 *size*))))";

static void check_deduction(GStrv lines, int size)
{
    g_autofree char *proved =
        g_strdup_printf("Proved: Ann reaches stage %d, and is glad or rich.", size);
    const char *expected[] = {proved, "Not proved: Ann is rich.", "0 false, enough true", NULL};
    g_assert_cmpstrv(lines, expected);
}

static void check_sum(const char *line, const char *const words[3], int base)
{
    g_autofree char *letters = g_strjoin("", words[0], words[1], words[2], NULL);
    int digits[16] = {0};
    int values[3] = {0};
    read_numbers(line, digits, (int)strlen(letters));
    for (int i = 0; letters[i]; i++)
        for (int j = 0; j < i; j++)
            g_assert_true((letters[i] == letters[j]) == (digits[i] == digits[j]));
    const int *digit = digits;
    for (int word = 0; word < 3; word++) {
        g_assert_cmpint(*digit, >, 0);
        for (size_t i = 0; words[word][i]; i++)
            values[word] = values[word] * base + *digit++;
    }
    g_assert_cmpint(values[0] + values[1], ==, values[2]);
}

static void check_to_go_out(GStrv lines, int base)
{
    g_assert_cmpuint(g_strv_length(lines), ==, 1);
    check_sum(lines[0], (const char *const[]){"TO", "GO", "OUT"}, base);
}

static void check_send_more_money(GStrv lines, int base)
{
    /* The known count: (base - 8) choose 2. */
    g_assert_cmpint(g_strv_length(lines), ==, (base - 8) * (base - 9) / 2);
    for (; *lines; lines++)
        check_sum(*lines, (const char *const[]){"SEND", "MORE", "MONEY"}, base);
}

static void check_plan(GStrv lines, int size)
{
    g_autofree int *on = g_new(int, size + 1); /* the table is 0 */
    for (int block = 1; block <= size; block++)
        on[block] = MAX(block - 2, 0);
    g_assert_cmpint(g_strv_length(lines), <=, size + size);
    for (; *lines; lines++) {
        g_autoptr(GString) line = g_string_new(*lines);
        int move[3];
        g_string_replace(line, "TABLE", "0", 0);
        read_numbers(line->str, move, 3);
        g_assert_cmpint(on[move[0]], ==, move[1]);
        for (int other = 1; other <= size; other++)
            g_assert_true(on[other] != move[0] && (move[2] == 0 || on[other] != move[2]));
        on[move[0]] = move[2];
    }
    for (int block = 1; block <= size; block++)
        g_assert_cmpint(on[block], ==, block == size ? 0 : block + 1);
}

static void check_circuit(GStrv lines, int size)
{
    int supply[2];
    const int expected[] = {12 + size * (size + 1), 2 * size};
    g_assert_cmpuint(g_strv_length(lines), ==, 1);
    read_numbers(lines[0], supply, 2);
    g_assert_cmpmem(supply, sizeof supply, expected, sizeof expected);
}

static void check_queue(GStrv lines, int size)
{
    int free_at[2] = {0};
    int arrival = 0;
    g_assert_cmpint(g_strv_length(lines), ==, size);
    for (int customer = 1; customer <= size; customer++) {
        int *teller = &free_at[free_at[1] < free_at[0]];
        int start = MAX(arrival, *teller);
        *teller = start + 3 + customer * 5 % 6;
        int expected[] = {customer, arrival, start, *teller};
        int got[4];
        read_numbers(lines[customer - 1], got, 4);
        g_assert_cmpmem(got, sizeof got, expected, sizeof expected);
        arrival += 1 + customer * 7 % 4;
    }
}

/* At the end of each act everyone has exactly one partner. */
static void check_weddings(GStrv lines, int size)
{
    int acts = 0;
    while (*lines) {
        g_autoptr(GHashTable) wed = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
        acts++;
        for (lines++; *lines && !g_str_has_prefix(*lines, "Act"); lines++) {
            g_auto(GStrv) couple = g_strsplit(*lines, " is to marry ", 2);
            if (!couple[1])
                continue;
            g_assert_true(g_hash_table_add(wed, g_strdup(couple[0])));
            g_assert_true(g_hash_table_add(wed, g_strdup(couple[1])));
            if (g_str_equal(couple[0], "LYSANDER"))
                g_assert_true(g_str_equal(couple[1], "HERMIA.") == (acts == 1));
        }
        g_assert_cmpint(g_hash_table_size(wed), ==, size + size);
    }
    g_assert_cmpint(acts, ==, 2);
}

static void check_diagnosis(GStrv lines, int size)
{
    static const char *const broken[] = {"M1", "M2", "M3", "A1", "A2"};
    for (int board = 0; board < size; board++) {
        g_autofree char *verdict =
            g_strdup_printf("Board %d: suspect %s.", board, broken[board % 5]);
        for (; g_strcmp0(*lines, verdict) != 0; lines++) {
            g_assert_nonnull(*lines);
            g_assert_nonnull(strstr(*lines, broken[board % 5]));
        }
        lines++;
    }
    g_assert_null(*lines);
}

static const Example examples[] = {
    {"family", .output = "ADA has family in YORK\nEVE has family in YORK\nEVE has family in LEEDS\n"
                         "[ANCESTOR ADA CLEO]\n[ANCESTOR EVE CLEO]"},
    {"figure-2", .output = "matched, with ?x = 1\nmatched, with ?x = 3\nmatched, with ?x = ?X"},
    {"figure-3", .output = "?x = (1 . 1) and ?y = 1"},
    {"figure-4", .output = "?x = 1, ?y = 2, ?z = 3, ?w = 4\n?x = 5, ?y = 5, ?z = 6, ?w = 7\n"
                           "?x = 1, ?y = 2, ?z = 3, ?w = (F 2)"},
    {"section-3-2-2", .output = "matched, with ?c = C\nmatched, with ?c = D"},
    {"routes", .output = "[ROUTE QUAY CHURCH (QUAY MILL CHURCH)]\n"
                         "[ROUTE QUAY CHURCH (QUAY GREEN MILL CHURCH)]"},
    {"deduction-ground", check_deduction, {2, 30}, true, .audit = MODEL},
    {"deduction-mixed", check_deduction, {2, 30}, .audit = MODEL},
    {"deduction-quantified", check_deduction, {2, 30}, .audit = MODEL},
    {"cryptarithmetic", check_to_go_out, {5, 10}, true},
    {"cryptarithmetic",
     check_send_more_money,
     {0, 10},
     true,
     "(defvar *words* '(send more money))"},
    {"blocks-world", check_plan, {4, 25}, true},
    {"circuit", check_circuit, {2, 40}, true},
    {"bank-queue", check_queue, {5, 200}, true},
    {"love-tangle", check_weddings, {2, 5}, true},
    {"troubleshooting-tms", check_diagnosis, {1, 6}, true},
    {"troubleshooting-atms", check_diagnosis, {1, 6}, true},
};

static void assert_no_full_programs(RsSession *session)
{
    g_autoptr(RsNetworkInfo) network = rs_session_network(session);
    for (RsNodeId node = 1; node < network->n_nodes; node++) {
        g_autoptr(RsProgramsInfo) programs = rs_session_programs(session, node);
        g_assert_true(!programs || programs->n_full == 0);
    }
    g_autoptr(RsCountersInfo) counters = rs_session_live_counters(session);
    g_assert_cmpuint(counters->matches.full + counters->joins.full, ==, 0);
    g_assert_cmpuint(counters->joins.semi, >, 0);
}

static void run_example(const Example *example, const char *text, int size)
{
    g_autoptr(GString) output = g_string_new(NULL);
    g_autofree char *audited = g_strconcat(text, example->audit, NULL);
    g_autoptr(RsSession) session = plain_run(audited, &(RsSessionOptions){0}, output);
    g_auto(GStrv) lines = g_strsplit(g_strstrip(output->str), "\n", -1);
    if (example->check)
        example->check(lines, size);
    else
        g_assert_cmpstr(output->str, ==, example->output);
    if (example->ground)
        assert_no_full_programs(session);
}

static void test_example(const void *data)
{
    const Example *example = data;
    g_autofree char *path =
        g_strdup_printf(RS_SOURCE_DIR "/data/examples/%s.joshua", example->name);
    g_autofree char *text = scratch_read(path);
    g_assert_nonnull(text);
    if (!example->settings)
        run_example(example, text, example->sizes[0]);
    if (example->sizes[1]) {
        g_autofree char *scaled = g_strdup_printf("(defvar *size* %d) %s\n%s", example->sizes[1],
                                                  example->settings ? example->settings : "", text);
        run_example(example, scaled, example->sizes[1]);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(examples); i++) {
        g_autofree char *path = g_strdup_printf("/joshua/examples/%s%s", examples[i].name,
                                                examples[i].settings ? "-other" : "");
        g_test_add_data_func(path, &examples[i], test_example);
    }
    return g_test_run();
}
