\ `catch`, `throw` and `try`.
: nothing 1 2 0 throw ;
: thrower 1 2 3 99 throw ;
: eater 2drop 7 throw ;
: counting 1- dup if recurse else 9 throw then ;
: inner 5 throw ;
: outer ['] inner catch 1+ throw ;
: in-loop 10 0 do i 3 = if i throw then loop ;
: keeps-loop 3 0 do ['] in-loop catch . i . loop ;
: keeps-return 8 >r ['] inner catch r> ;
: floats-too 1e 2e 4 throw ;
: refuses abort" refused" ;
: guarded try dup throw ." fine " iferror ." caught " . then endtry ;
: cleaned try dup throw 0 restore ." cleanup " endtry nip ;
: after try dup throw endtry-iferror ." failed " . then ;
: checked assert( dup 0> ) assert2( false ) assert3( false ) assert0( true ) assert1( true ) ;
' nothing catch . . .  \ expect: 0 2 1
7 ' thrower catch . . depth .  \ expect: 99 7 0
1 2 ' eater catch . depth . 2drop  \ expect: 7 2
5 ' counting catch . .  \ expect: 9 0
' outer catch . keeps-loop keeps-return . .  \ expect: 6 3 0 3 1 3 2 8 5
3e ' floats-too catch . fdepth . f.  \ expect: 4 1 3.
' abort catch . 0 ' refuses catch . 1 ' refuses catch . drop nothrow  \ expect: -1 0 -2
1 63 lshift ' throw catch . drop  \ expect: -9223372036854775808
0 guarded drop 3 guarded drop  \ expect: fine caught 3
0 cleaned . 4 cleaned .  \ expect: cleanup 0 cleanup 4
0 after drop 6 after drop depth .  \ expect: failed 6 0
1 ' checked catch . . 0 ' checked catch . drop assert-level ?  \ expect: 0 1 exceptions.st:16: failed assertion-2 1
s" one" exception s" two" exception - .  \ expect: 1
