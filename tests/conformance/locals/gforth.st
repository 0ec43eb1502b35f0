\ Locals in gforth's notation, and the standard's older one.
: order3 { a b c -- c b a } c b a ;
: typed { w: n d: wide f: r c: char } r f. wide d. char emit space n . ;
: addressed { w^ n d^ wide f^ r c^ char } 1 n +! n ? wide 2@ d. r f@ f. char c@ . ;
: changed { a f: r d: wide } a 1+ to a r 2e f* to r wide 1. d+ to wide a . r f. wide d. ;
: stepwise { a } a 1+ { b } b 2* { a } a b ;
: in-branches if 1 { x } x else 2 { x } x 10 * then ;
: in-loop 0 { sum } 4 0 do i dup * { square } sum square + to sum loop sum ;
: gcd { a b } b if b a b mod recurse else a then ;
: shadows { dup i } dup i + ;
: with-return { a } 5 >r a r> + ;
: scoped 1 { x } scope 2 { x } x endscope x ;
: early { a } 9 0 do i a = if i unloop exit then loop -1 ;
: thrower { a } a throw ;
: survives { a } 3 ['] thrower catch nip a ;
: reversed locals| a b c | a b c ;
: local bl word count (local) ; immediate
: end-locals 0 0 (local) ; immediate
: by-hand local a local b end-locals a b - ;
: scaler create , does> { n addr } addr @ n * ;
3 scaler triple
1 2 3 order3 . . .  \ expect: 1 2 3
1 2. 3e 'x' typed 1 2. 3e 4 addressed 1 2e 3. changed  \ expect: 3. 2 x 1 2 2 3. 4 2 4. 4
5 stepwise . . 1 in-branches . 0 in-branches . in-loop .  \ expect: 6 12 1 20 14
12 18 gcd . 1 2 shadows . 1 with-return . scoped . .  \ expect: 6 3 6 1 2
4 early . 20 early . 7 survives . .  \ expect: 4 -1 7 3
1 2 3 reversed . . . 10 3 by-hand . 5 triple .  \ expect: 1 2 3 -7 15
