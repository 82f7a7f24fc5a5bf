/* Putting a semi program together. */
#pragma once

#include "net/expand.h"
#include "net/program.h"

/* A variable is read from the right if it has a location there, else from the left. Either array
 * is by RsVariableId, and may be NULL. */
typedef struct {
    RsRule *rule;
    const RsLocation *left;
    const RsLocation *right;
    uint16_t clause;

    /* Private. */
    GArray *registers;
    GArray *loads[2];
    GArray *right_key;
    GPtrArray *key_texts;
    GArray *tests;
    GArray *labels;
} RsAssembler;

void rs_assembler_init(RsAssembler *assembler, RsRule *rule, const RsLocation *left,
                       const RsLocation *right);
/* Ends the assembler. The program is in the rule's memory. */
RsSemiProgram rs_assembler_finish(RsAssembler *assembler, uint32_t left_level);

/* All keys come before anything else. */
void rs_assemble_keys(RsAssembler *assembler, const RsVariableId *variables,
                      const RsLocation *on_right, uint32_t n);

RsInput rs_assemble_constant(RsAssembler *assembler, RsValue constant);
RsInput rs_assemble_right(RsAssembler *assembler, const RsLocation *location);

/* A test that rejects when it fails. */
void rs_assemble_test(RsAssembler *assembler, RsTest test);
/* Constraints on the value at a location on the right, which `subject` names. */
void rs_assemble_constraints(RsAssembler *assembler, const RsLocation *location,
                             const char *subject, const RsConstraint *constraints, uint32_t n);
/* Test items, each as the next clause. */
void rs_assemble_clauses(RsAssembler *assembler, RsItems tests);

/* Sorts loads into the order that rs_load() needs. */
void rs_sort_loads(GArray *loads);

/* Adds the tests to a label, after a comma if it is not empty. */
void rs_describe_tests(const RsSemiProgram *program, GString *label);

bool rs_semi_program_equal(const RsSemiProgram *a, const RsSemiProgram *b);
