/* The worked examples of the texts that the unifier follows, in Joshua's notation. */
#include <retescope/debug/workbench.h>

#include <glib/gi18n.h>

#define SHROBE N_("Shrobe’s Paper")
#define AGENTS N_("The AGENTS Unifier")
#define MATHSCRIPT N_("MathScript’s Unify")
#define SCHELOG N_("Schelog")
#define CONSTRAINTS N_("Constrained Variables")

#define APART .apart = true
#define UNCHECKED .occurs = RS_OCCURS_OFF
#define DEFERRED .occurs = RS_OCCURS_DEFERRED

static const RsPreset presets[] = {
    {SHROBE, N_("Figure 3: cells and chains"), {"[p ?x ?y ?y 1]", "[p (?a . ?b) ?a ?b ?b]", APART}},
    {SHROBE, N_("Figure 2: a repeated variable"), {"[p ?x a ?x b]", "[p 1 a 1 b]", APART}},
    {SHROBE, N_("Section 3.2.2: a late clash"), {"[p a ?c b ?c]", "[p ?x c ?x c]", APART}},
    {SHROBE, N_("Figure 4: a join’s shared variables"), {"(2 (f ?n))", "(?m (f 3))", APART}},

    {AGENTS, N_("A plain binding"), {"?x", "5"}},
    {AGENTS, N_("Identical terms"), {"?x", "?x"}},
    {AGENTS, N_("Bindings on both sides"), {"[f ?x 2]", "[f 1 ?y]"}},
    {AGENTS, N_("Different functors"), {"[f ?x]", "[g ?y]"}},
    {AGENTS, N_("The occurs check"), {"?x", "[f ?x]"}},
    {AGENTS, N_("A rational tree"), {"?x", "[f ?x]", UNCHECKED}},
    {AGENTS, N_("Two cycles meet"), {"(?x ?y ?x)", "([f ?x] [f ?y] ?y)", UNCHECKED}},
    {AGENTS,
     N_("Shared structure"),
     {"(?c [f (a ?c) (b ?c)] ?d)", "([g ?u] [f (a ?d) (b ?d)] [g 1])", "[unify ?d [g ?v]]"}},
    {AGENTS, N_("A clause head"), {"[foo ?x [f ?y]]", "[foo 1 [f 2]]", APART}},
    {AGENTS,
     N_("The first step of append"),
     {"[append (1 2 3) (4 5) ?y]", "[append (?h . ?t) ?l (?h . ?r)]", APART}},

    {MATHSCRIPT, N_("A sum of two"), {"(+ ?this ?that)", "(+ x y)", APART}},
    {MATHSCRIPT, N_("A sum of three"), {"(+ ?this ?that)", "(+ (+ x y) z)", APART}},
    {MATHSCRIPT,
     N_("A variable on the left"),
     {"(color block ?what)", "(color block chartreuse)", APART}},
    {MATHSCRIPT,
     N_("A variable on the right"),
     {"(color block chartreuse)", "(color block ?what)", APART}},
    {MATHSCRIPT,
     N_("Two colours clash"),
     {"(color block chartreuse)", "(color ?object pink)", APART}},
    {MATHSCRIPT,
     N_("One on each side"),
     {"(color block ?what)", "(color ?object chartreuse)", APART}},
    {MATHSCRIPT,
     N_("Which object?"),
     {"(color block chartreuse)", "(color ?object chartreuse)", APART}},
    {MATHSCRIPT,
     N_("One name, two variables"),
     {"(loves ?x ?y)", "(loves (father ?x) (mother ?x))", APART}},
    {MATHSCRIPT,
     N_("Father is not mother"),
     {"(loves ?x ?x)", "(loves (father ?s) (mother ?s))", APART}},
    {MATHSCRIPT,
     N_("Bindings within one side"),
     {"(loves ?x ?x)", "(loves (father ?s) (?p son))", APART}},
    {MATHSCRIPT,
     N_("One variable, two values"),
     {"(loves ?x ?x)", "(loves (father ?s) (?s son))", APART}},
    {MATHSCRIPT,
     N_("An endless father"),
     {"(loves ?x ?x)", "(loves (father ?s) (father (father ?s)))", APART, UNCHECKED}},
    {MATHSCRIPT,
     N_("The check at the end"),
     {"(loves ?x ?x)", "(loves (father ?s) (father (father ?s)))", APART, DEFERRED}},

    {SCHELOG, N_("Equal numbers"), {"1", "1"}},
    {SCHELOG, N_("Equal lists"), {"(1 2)", "(1 2)"}},
    {SCHELOG, N_("Different numbers"), {"1", "2"}},
    {SCHELOG, N_("Different lists"), {"(1 2)", "(1 3)"}},
    {SCHELOG, N_("A variable in a list"), {"(?x 1)", "(0 1)"}},
    {SCHELOG, N_("Does not unify: it holds"), {"?x", "2", "[not [unify (?x 2) (1 3)]]"}},
    {SCHELOG, N_("Does not unify: asked too early"), {"?x", "2", "[not [unify ?x 1]]"}},
    {SCHELOG,
     N_("A goal meets a head"),
     {"[computer-literate penelope]", "[computer-literate ?person]"}},
    {SCHELOG,
     N_("A subgoal meets a fact"),
     {"[knows ?person tex]", "[knows penelope tex]", "[unify ?person penelope]"}},
    {SCHELOG,
     N_("A subgoal misses a fact"),
     {"[knows ?person prolog]", "[knows penelope prolog]", "[unify ?person telemachus]"}},

    {CONSTRAINTS, N_("A sum wakes"), {"?x", "5", "[in ?x 1 10] [in ?y 1 10] [sum ?x ?y 1]"}},
    {CONSTRAINTS, N_("An equality wakes"), {"?y", "5", "[in ?x 1 10] [in ?y 1 10] [sum ?x ?y]"}},
    {CONSTRAINTS, N_("A frozen goal"), {"[p ?x]", "[p 1]", "[freeze ?x [unify ?y (got ?x)]]"}},
    {CONSTRAINTS, N_("Two that must differ"), {"[p ?x ?y]", "[p ?z ?z]", "[dif ?x ?y]"}},
};

const RsPreset *rs_preset_get(uint32_t index)
{
    return index < G_N_ELEMENTS(presets) ? &presets[index] : NULL;
}
