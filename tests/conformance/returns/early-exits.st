\ Dropping a return address leaves the caller.
: bail r> drop ;
: once 1 . bail 2 . ;
once 3 .  \ expect: 1 3

: ?bail if rdrop then ;
: maybe 1 . ?bail 2 . ;
: both 0 maybe 1 maybe 3 . ;
both  \ expect: 1 2 1 3

\ Two levels at once.
: bail-twice 2rdrop ;
: inner 1 . bail-twice 2 . ;
: outer inner 3 . ;
: outermost outer 4 . ;
outermost  \ expect: 1 4

\ Out of the caller's loop.
: ?found ( n flag -- n | ) if rdrop unloop exit then drop ;
: root ( n -- root ) 100 0 do i 2dup dup * <= ?found loop -1 ;
49 root . . 50 root . . 20000 root . .  \ expect: 7 49 8 50 -1 20000

\ The helper has locals and a loop of its own.
: ?composite { n } n 2 ?do n i mod 0= if false unloop rdrop exit then loop ;
: prime? ?composite true ;
: primes 20 2 do i prime? if i . then loop ;
primes  \ expect: 2 3 5 7 11 13 17 19

\ The caller is recursive.
: ?zero dup 0= if rdrop then ;
: triangle ?zero dup 1- recurse + ;
100 triangle .  \ expect: 5050

\ The helper is recursive, and drops an address for each call.
: unwind ( n -- ) r> drop dup if 1- recurse then drop ;
: deep 100000 unwind 1 . ;
deep 2 .  \ expect: 2

: guard: create , does> @ over = if drop rdrop then ;
7 guard: not-seven
: show not-seven . ;
6 show 7 show 8 show  \ expect: 6 8
