#include "lang/joshua/lisp/forms.h"

gssize rs_lisp_length(RsValue list)
{
    gssize length = 0;
    /* A circular list comes back to a mark that moves up at each power of two. */
    for (RsValue mark = RS_NONE; rs_is_cons(list) && list != mark; list = rs_cdr(list)) {
        length++;
        if ((length & (length - 1)) == 0)
            mark = list;
    }
    return list == RS_NIL ? length : -1;
}

RsValue rs_lisp_find_property(RsValue properties, RsValue key)
{
    for (gssize n = rs_lisp_length(properties); n >= 2; n -= 2) {
        if (rs_car(properties) == key)
            return rs_cdr(properties);
        properties = rs_cdr(rs_cdr(properties));
    }
    return RS_NIL;
}
