\ Mistakes that Forth systems have shipped, one to a line. The other tests look around each of them.

\ `+loop` with a step past 32 bits.
: t 30000000000 0 do i . 12000000000 +loop ; t  \ expect: 0 12000000000 24000000000

\ `+loop` down meets its limit.
: t -6 6 do i . -4 +loop ; t  \ expect: 6 2 -2 -6

\ `do` with the start above the limit.
: t 2 9 do i . i 11 = if leave then loop ; t  \ expect: 9 10 11

\ `leave` inside if.
: t 9 0 do i 2 = if leave then i . loop 77 . ; t  \ expect: 0 1 77

\ Compare at the lowest cell.
1 63 lshift constant lo lo 5 < .  \ expect: -1

\ Floored double division.
11 s>d -4 fm/mod . .  \ expect: -3 -1

\ Two whiles in one loop.
: t begin dup 20 < while dup 7 mod while 1+ repeat 1 else 0 then ; 9 t . .  \ expect: 1 14

\ Overlapping move.
create b 1 c, 2 c, 3 c, 4 c, : t 4 0 do b i + c@ . loop ; b b 1+ 3 move t  \ expect: 1 1 2 3

\ Redefinition binds early.
: a 1 ; : b a ; : a a 10 + ; b . a .  \ expect: 1 11

\ The path not taken needs more cells.
: t dup if rot then ; 0 t .  \ expect: 0

\ A loop that grows the stack.
: t 0 ?do i loop ; : s 0 begin depth 1 > while + repeat ; 100 t s .  \ expect: 4950

\ A defining word.
: array create cells allot does> swap cells + ; 4 array a 7 2 a ! 2 a @ .  \ expect: 7

\ A user's control word.
: unless postpone 0= postpone if ; immediate : t unless 1 else 2 then . ; 0 t 5 t  \ expect: 1 2

\ A table filled while loading.
: sq 5 0 do i i * , loop ; create tab sq : t cells tab + @ . ; 4 t  \ expect: 16

\ Output before a later definition.
1 . : t 2 . ; t variable v 3 v ! v ?  \ expect: 1 2 3

\ A word that changes the base.
: binary 2 base ! ; binary 101 decimal .  \ expect: 5

\ Division by zero is caught.
: t 1 swap / ; 0 ' t catch . drop  \ expect: -10

\ A wild address is caught.
: t @ ; 0 ' t catch . drop  \ expect: -9

\ The rest of a line skipped through >in.
1 . source nip >in ! junk  \ expect: 1

\ A marker forgets at once.
: x 1 ; marker m : x 2 ; m x .  \ expect: 1

\ A while that leaves a counted loop.
: t 9 0 do i 3 < while i . loop else unloop then ; t  \ expect: 0 1 2

\ Cells keep their values at a throw.
: t 1- dup if recurse else 9 throw then ; 5 ' t catch . .  \ expect: 9 0

\ Output comes before an underflow.
: t 1 . drop drop ; ' t catch .  \ expect: 1 -4

\ A word made and run in mid-phrase.
: t s" :noname 5 ;" evaluate execute . ; t  \ expect: 5

\ `bye` ends the source.
: main 1 . bye ; main junk  \ expect: 1
