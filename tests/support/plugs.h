/* A small Joshua program whose one join takes both paths. */
#pragma once

static const char plugs[] = "(define-predicate fits (plug socket))\n"
                            "(define-predicate live (socket))\n"
                            "(defrule power (:forward)\n"
                            "  if [and [fits ?plug ?socket]\n"
                            "          [live ?socket]]\n"
                            "  then (format t \"~a~%\" ?plug))\n"
                            "(tell [fits lamp round])\n"
                            "(tell [fits adapter ?any])\n"
                            "(tell [live round])\n";
