/* Random numbers. CLIPS takes them from C's rand(), so this is the sequence that the GNU C library
 * gives: each word is the sum of the 31st and the 3rd before it. A seeded program then runs as it
 * does in CLIPS on GNU/Linux, wherever it is run here. */
#include "lang/clips/draws.h"
#include "lang/clips/functions/rows.h"

#define SHORT_LAG 3
#define WARM_UP 310

static uint32_t next_number(RsClipsLibrary *library)
{
    unsigned back = library->random_position;
    uint32_t *word = &library->random_words[(back + SHORT_LAG) % RS_CLIPS_RANDOM_WORDS];
    *word += library->random_words[back];
    library->random_position = (back + 1) % RS_CLIPS_RANDOM_WORDS;
    return *word >> 1;
}

static void start_sequence(RsClipsLibrary *library, uint32_t seed)
{
    int64_t word = seed != 0 ? (int32_t)seed : 1;
    for (size_t i = 0; i < RS_CLIPS_RANDOM_WORDS; i++) {
        library->random_words[i] = (uint32_t)word;
        word = (word * 16807 % INT32_MAX + INT32_MAX) % INT32_MAX;
    }
    library->random_position = 0;
    library->seeded = true;
    for (int i = 0; i < WARM_UP; i++)
        next_number(library);
}

uint32_t rs_clips_draw_random(RsClips *clips)
{
    const RsHost *host = &clips->machine->host;
    if (!clips->library->seeded)
        start_sequence(clips->library, host->seed != NULL ? host->seed(host->data) : 0);
    return next_number(clips->library);
}

static RsValue random_integer(RsMachine *machine, const RsBuiltin *self, const RsValue *args,
                              size_t n)
{
    RsClips *clips = rs_clips(machine);
    rs_clips_catch_up_draws(clips);
    uint64_t number = rs_clips_draw_random(clips);
    if (n == 1) {
        rs_clips_library_complain(machine, "MISCFUN2",
                                  "Function random expected either 0 or 2 arguments");
    } else if (n == 2) {
        int64_t low = rs_clips_to_integer(args[0]);
        int64_t high = rs_clips_to_integer(args[1]);
        uint64_t spread = (uint64_t)high - (uint64_t)low;
        if (low > high)
            rs_clips_library_complain(
                machine, "MISCFUN3",
                "Function random expected argument #1 to be less than argument #2");
        else
            number = (uint64_t)low + (number <= spread ? number : number % (spread + 1));
    }
    return rs_integer(machine->heap, (int64_t)number);
}

static RsValue seed(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    RsClips *clips = rs_clips(machine);
    start_sequence(clips->library, (uint32_t)rs_clips_to_integer(args[0]));
    clips->n_drawn = clips->engine->agenda->n_activations;
    return RS_VOID;
}

const RsClipsRow rs_clips_random_rows[] = {
    RS_ROW("random", 0, 2, "i:i", random_integer),
    RS_ROW("seed", 1, 1, "u:i", seed),
    {.body = NULL},
};
