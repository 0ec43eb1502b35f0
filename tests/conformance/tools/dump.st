\ `dump` shows bytes and text, `sp@` a copy of the stack, and `~~` writes to standard error.
\ not gforth: its addresses differ
\ error: dump.st:8:<1> 5
: unchanged !csp ?csp ;
: changed !csp 1 ?csp ;
: restored sp@ >r 7 8 9 r> sp! ;
: refilled sp@ >r 2drop r> sp! ;
: traced ~~ ;
$100000 constant spot
s\" Hello,\tworld\xff 0123" spot swap move spot 18 dump
\ expect: 100000: 48 65 6C 6C 6F 2C 09 77 - 6F 72 6C 64 FF 20 30 31 Hello,.world. 01
\ expect: 100010: 32 33 - 23
1 2 sp@ @ . sp@ cell+ @ . sp@ sp0 @ swap - . s0 @ sp0 @ = . restored refilled . .  \ expect: 2 1 16 -1 2 1
unchanged ' changed catch . csp ? 5 traced drop  \ expect: -22 0
