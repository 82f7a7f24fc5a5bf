% Joshua's rules in terms of Prolog's own unification, as an oracle for random programs.
% A cons is c(Head, Tail) and a predication is p(Name, Arguments).

:- set_prolog_flag(occurs_check, true).
:- dynamic fact/3, rule_form/4, fired/1, backward/2.

reset :- maplist(retractall, [fact(_, _, _), rule_form(_, _, _, _), fired(_), backward(_, _)]).

command(Command) :- perform(Command), saturate, writeln('--').

perform(defrule(Name, Conditions, Variables, Conclusions)) :-
    assertz(rule_form(Name, Conditions, Variables, Conclusions)).
perform(tell(Truth-Statement)) :- fact(_, Truth, Stored), Stored =@= Statement, !.
perform(tell(Truth-Statement)) :-
    (   fact(Id, _, Stored), Stored =@= Statement
    ->  retract(fact(Id, _, _))
    ;   flag(id, Id, Id + 1)
    ),
    assertz(fact(Id, Truth, Statement)).
perform(untell(Truth-Pattern)) :- retractall(fact(_, Truth, Pattern)).
perform(unjustify(Truth-Pattern)) :-
    forall(fact(Id, Truth, Pattern),
           (retract(fact(Id, _, Stored)), assertz(fact(Id, unknown, Stored)))).
perform(ask(Truth-Pattern)) :- forall(fact(_, Truth, Pattern), (show(Pattern), nl)).

holds(pattern(Truth-Pattern), Id) :- fact(Id, Truth, Pattern).
holds(or(First, _), first(Id)) :- holds(pattern(First), Id).
holds(or(_, Second), second(Id)) :- holds(pattern(Second), Id).
holds(unify(Left, Right), unified) :- Left = Right.

saturate :-
    rule_form(Name, Conditions, Variables, Conclusions),
    maplist(holds, Conditions, Ids),
    \+ fired(Name-Ids),
    !,
    assertz(fired(Name-Ids)),
    write(Name), write(' '), show(Variables), nl,
    forall(member(Conclusion, Conclusions), perform(tell(true-Conclusion))),
    saturate.
saturate.

proved(Goal) :- fact(_, true, Goal).
proved(Goal) :- backward(Goal, Body), call(Body).

show(Term) :- \+ \+ (numbervars(Term, 0, _), write_lisp(Term)).

write_lisp('$VAR'(N)) :- !, format('?V~d', [N]).
write_lisp(c(Head, Tail)) :- !, write('('), write_lisp(Head), write_tail(Tail), write(')').
write_lisp(p(Name, Tail)) :- !, write('['), write_lisp(Name), write_tail(Tail), write(']').
write_lisp(Atom) :- write(Atom).

write_tail('NIL') :- !.
write_tail(c(Head, Tail)) :- !, write(' '), write_lisp(Head), write_tail(Tail).
write_tail(Tail) :- write(' . '), write_lisp(Tail).
