/* The spelling of atoms, for the printer. */
#pragma once

#include "term/print.h"

static inline bool rs_syntax_is_clips(RsSyntax syntax)
{
    return syntax >= RS_SYNTAX_PRINTOUT;
}

/* Takes anything but a compound or a variable. */
void rs_print_atom(GString *out, RsValue atom, RsSyntax syntax);
