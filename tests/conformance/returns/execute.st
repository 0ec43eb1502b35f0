\ Return addresses are there through `execute` and `defer`, even for words that were compiled earlier.
defer hook
: early 1 . hook 2 . ;
: earlier early 3 . ;
: apply execute 4 . ;
' earlier constant earlier-xt
' noop is hook  earlier  \ expect: 1 2 3

: bail r> drop ;
' bail is hook  earlier  \ expect: 1 3
earlier-xt execute  \ expect: 1 3
' bail apply  ' noop apply  \ expect: 4
:noname 2rdrop ; is hook  earlier 5 .  \ expect: 1 5

\ Neither a deferred word, nor `execute`, `perform` or a child of `does>`, adds an address of its own.
' bail is hook  ' hook apply 6 .  \ expect: 6
' bail ' execute apply 7 .  \ expect: 7
variable vector  ' bail vector !
: performs vector perform 0 . ;
performs 8 .  \ expect: 8
: leaver: create , does> ? rdrop ;
9 leaver: nine
' nine apply  \ expect: 9

: push r> swap >r >r ;
: stashes 5 ['] push execute r> . ;
stashes  \ expect: 5

\ Words that drop their addresses may call each other for ever.
defer tock
variable ticks
: tick ( n -- ) rdrop dup if 1 ticks +! 1- tock then drop ;
:noname rdrop tick ; is tock
: clock 100000 tick 0 . ;
clock ticks ?  \ expect: 100000

\ A throw passes through, and leaves the return stack as it was.
: thrower 4 push 11 throw ;
: catches 12 push 1000 0 do ['] thrower catch drop loop ['] thrower catch . r> . ;
catches  \ expect: 11 12
