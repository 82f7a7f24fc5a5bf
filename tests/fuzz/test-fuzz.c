/* Replays the fuzz targets on seeded mutations of the test programs. The targets make the
 * assertions. */
#include "support/fuzz-targets.h"
#include "support/scratch.h"
#include "test-paths.h"

enum {
    SEED = 8,
    N_MUTANTS = 1000,
    N_DEBUGGED = 150,
    N_TERM_PAIRS = 3000,
    MAX_SEED_SIZE = 3000,
};

static int compare_texts(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static void read_programs(const char *path, const RsLanguage *language, GPtrArray *texts)
{
    g_autoptr(GDir) dir = g_dir_open(path, 0, NULL);
    for (const char *name; dir != NULL && (name = g_dir_read_name(dir)) != NULL;) {
        g_autofree char *child = g_build_filename(path, name, NULL);
        read_programs(child, language, texts);
    }
    bool is_clips = g_str_has_suffix(path, ".clp") || g_str_has_suffix(path, ".bat");
    if (language == &rs_clips_language ? is_clips : g_str_has_suffix(path, ".joshua"))
        g_ptr_array_add(texts, scratch_read(path));
}

static gsize below(GRand *random, gsize limit)
{
    return (gsize)g_rand_int_range(random, 0, (gint32)MAX(limit, 1));
}

static const char *pick(GRand *random, const GPtrArray *texts)
{
    return texts->pdata[below(random, texts->len)];
}

static void mutate(GRand *random, GString *text, const char *donor)
{
    static const char marks[] = "()[]\"'`,@?$.|#\\&~: \r\n0-\xe9";
    gsize at = below(random, text->len);
    gsize from = below(random, strlen(donor));
    gsize length = below(random, 24);
    if (length % 3 == 0)
        g_string_erase(text, (gssize)at, (gssize)MIN(length, text->len - at));
    else if (length % 3 == 1)
        g_string_insert_len(text, (gssize)at, donor + from, (gssize)strnlen(donor + from, length));
    else
        g_string_insert_c(text, (gssize)at, marks[below(random, sizeof marks - 1)]);
}

static GPtrArray *seeds_of(const RsLanguage *language)
{
    GPtrArray *programs = g_ptr_array_new_with_free_func(g_free);
    read_programs(RS_SOURCE_DIR "/tests/programs", language, programs);
    g_ptr_array_sort(programs, compare_texts);
    return programs;
}

static GString *new_mutant(GRand *random, const GPtrArray *programs)
{
    GString *text = g_string_truncate(g_string_new(pick(random, programs)), MAX_SEED_SIZE);
    for (gsize n = 1 + below(random, 6); n > 0; n--)
        mutate(random, text, pick(random, programs));
    return text;
}

static void test_mutants(const void *language)
{
    g_autoptr(GPtrArray) programs = seeds_of(language);
    g_autoptr(GRand) random = g_rand_new_with_seed(SEED);
    size_t n_good_forms = 0;
    for (int i = 0; i < N_MUTANTS; i++) {
        g_autoptr(GString) text = new_mutant(random, programs);
        n_good_forms += fuzz_program(language, (const uint8_t *)text->str, text->len);
    }
    g_assert_cmpuint(n_good_forms, >, N_MUTANTS);
}

static void test_debugger(const void *language)
{
    g_autoptr(GPtrArray) programs = seeds_of(language);
    g_autoptr(GRand) random = g_rand_new_with_seed(SEED);
    size_t n_steps = 0;
    for (int i = 0; i < N_DEBUGGED; i++) {
        g_autoptr(GString) text = new_mutant(random, programs);
        n_steps += fuzz_debugger((const uint8_t *)text->str, text->len);
    }
    g_assert_cmpuint(n_steps, >, 5 * N_DEBUGGED);
}

static void test_unifier(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(SEED);
    int n_unified = 0;
    for (int i = 0; i < N_TERM_PAIRS; i++) {
        uint8_t bytes[120];
        size_t size = below(random, sizeof bytes);
        for (size_t k = 0; k < size; k++)
            bytes[k] = (uint8_t)below(random, 256);
        n_unified += fuzz_unifier(bytes, size);
    }
    g_assert_cmpint(n_unified, >, N_TERM_PAIRS / 10);
    g_assert_cmpint(n_unified, <, N_TERM_PAIRS * 9 / 10);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    scratch_enter();
    g_test_add_data_func("/fuzz/joshua/mutants", &rs_joshua_language, test_mutants);
    g_test_add_data_func("/fuzz/clips/mutants", &rs_clips_language, test_mutants);
    g_test_add_data_func("/fuzz/joshua/debugger", &rs_joshua_language, test_debugger);
    g_test_add_data_func("/fuzz/clips/debugger", &rs_clips_language, test_debugger);
    g_test_add_func("/fuzz/unifier", test_unifier);
    return g_test_run();
}
