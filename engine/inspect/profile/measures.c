#include <retescope/debug/profile.h>

#include <glib/gi18n.h>

static const RsMeasureNames names[RS_N_MEASURES] = {
    [RS_MEASURE_SEMI] = {"semi", N_("Semi"), N_("Facts or pairs of tokens tried on the semi path")},
    [RS_MEASURE_FULL] = {"full", N_("Full"), N_("Facts or pairs of tokens tried on the full path")},
    [RS_MEASURE_SUCCESSES] = {"successes", N_("Successes"), N_("Tries that succeeded")},
    [RS_MEASURE_PROBES] = {"probes", N_("Probes"), N_("Look-ups in a join’s hash index")},
    [RS_MEASURE_SCANS] = {"scans", N_("Scans"), N_("Pairs that met through an unbound bucket")},
    [RS_MEASURE_TRAIL] = {"trail_pushes", N_("Trail"), N_("Bindings pushed on the trail")},
    [RS_MEASURE_CELLS] = {"cells_copied", N_("Cells"), N_("Cells copied into environments")},
    [RS_MEASURE_TOKENS] = {"tokens", N_("Tokens"), N_("Tokens held at the end")},
    [RS_MEASURE_PEAK] = {"peak_tokens", N_("Peak"), N_("The most tokens held at once")},
    [RS_MEASURE_FIRINGS] = {"firings", N_("Firings"), N_("Times that the rule fired")},
    [RS_MEASURE_TIME] = {"time_ns", N_("Time"), N_("Time spent in the node, as sampled")},
};

const RsMeasureNames *rs_measure_names(RsMeasure measure)
{
    return &names[measure];
}

bool rs_measure_from_key(const char *key, RsMeasure *measure)
{
    for (*measure = 0; *measure < RS_N_MEASURES; ++*measure)
        if (g_str_equal(key, names[*measure].key))
            return true;
    return false;
}

const char *rs_advice_key(RsAdviceType type)
{
    static const char *const keys[] = {
        [RS_ADVICE_DECLARE_GROUND] = "declare-ground",
        [RS_ADVICE_CROSS_PRODUCT] = "cross-product",
        [RS_ADVICE_UNUSED_TOKENS] = "unused-tokens",
        [RS_ADVICE_REORDER] = "reorder",
    };
    return keys[type];
}

RsStepRange rs_step_range_slice(RsStepRange range, uint32_t slice, uint32_t n_slices)
{
    uint64_t length = range.to - range.after;
    return (RsStepRange){range.after + (RsStep)(length * slice / n_slices),
                         range.after + (RsStep)(length * (slice + 1) / n_slices)};
}
