% The oracle for test-unifier.c. Reads case(Left, Right, Different) terms from the file named on the
% command line, and prints two lines for each: the outcome with the occurs check, and without.
:- initialization(main, main).

main([File]) :-
    read_file_to_terms(File, Cases, []),
    forall(member(Case, Cases), (outcome(true, Case), outcome(false, Case))).

outcome(Check, case(Left, Right, Different)) :-
    set_prolog_flag(occurs_check, Check),
    \+ \+ (   Left = Right, differ(Different)
          ->  show(Left)
          ;   writeln(no)
          ).

differ(none).
differ(A - B) :- A \== B.

show(Term) :-
    (   cyclic_term(Term) -> Depth = 8, write('cyclic ') ; Depth = 1000 ),
    unfold(Term, Depth, Finite),
    term_variables(Finite, Variables),
    foldl([x(N), N, M]>>succ(N, M), Variables, 0, _),
    write_canonical(Finite), nl.

unfold(Term, _, Term) :- \+ compound(Term), !.
unfold(_, 0, cut) :- !.
unfold(Term, Depth, Finite) :-
    Term =.. [Name | Parts],
    Less is Depth - 1,
    maplist({Less}/[Part, Copy]>>unfold(Part, Less, Copy), Parts, Copies),
    Finite =.. [Name | Copies].
