\ Ways to define words and to change deferred ones.
\ not gforth: these words are newer than 0.7.3.
: counter ( "name" -- )  create 0 , [: 1 over +! @ ;] set-does> ;
counter ticket
defer greet
:is greet ." hello " ;
:is greet defers greet ." again " ;
: usual ( -- )  preserve greet ;
: other ( -- )  ." other " ;
forward odd?
: even? ( n -- flag )  dup if 1- odd? else 0= then ;
: odd? ( n -- flag )  dup if 1- even? then ;
inline: square ( n -- n' )  ]] dup * [[ ;inline
: numbers ( -- )  [ 1 lit, 2 3 2lit, 4e flit, s" five" slit, ] type space f. . . . ;
ticket . ticket . greet  \ expect: 1 2 hello again
' other ' greet ' greet wrap-xt greet  ' other is greet greet usual greet  \ expect: other hello again other hello again
10 even? . 7 even? . 7 square . numbers  \ expect: -1 0 49 five 4. 3 2 1
