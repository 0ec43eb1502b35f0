\ Forgotten words are given back. Nothing that is still in use may change, on any back end.
\ source only: it evaluates

: keep ( n "name" -- )  create ,  does> @ ;
7 keep seven
:noname 8 ; constant eight
defer hook  ' seven is hook

\ Long words are worth collecting soon.
: padding ( -- )  2000 0 do postpone noop loop ; immediate
: ballast ( -- )  s" : unused-word padding ;" evaluate ;

\ Each new word has the number and the execution token of a forgotten one, and must not have its code.
: adder ( n -- xt )  >r :noname r> postpone literal postpone + postpone ; ;
: run ( xt -- n )  0 200 0 do over execute loop nip ;
: round ( n -- n' )  s" marker m" evaluate  ballast  adder run  hook +  s" m" evaluate ;
: rounds ( -- sum )  0 120 0 do i round + loop ;
rounds .  \ expect: 1428840

\ The same, with each round in a run of its own.
variable n  variable total
: step ( -- )  n @ round total +!  1 n +! ;
: steps ( -- )  120 0 do s" step" evaluate loop ;
steps total @ .  \ expect: 1428840

seven . eight execute . hook .  \ expect: 7 8 7
