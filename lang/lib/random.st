\ Pseudo-random numbers, from the SplitMix64 generator. They are not fit for secrets.

variable (random-state)

variable (seeded)

\ Starts the sequence of `rnd` that belongs to x. Without this, the first `rnd` starts one from the clock.
: seed! ( x -- )  (random-state) !  (seeded) on ;

\ A host may have withheld the clock.
: (seed-from-clock) ( -- )  ['] utime catch if 0 else drop then seed! ;

: (scramble) ( x bits -- x' )  over swap rshift xor ;

\ The next number, which may be any cell.
: rnd ( -- x )
    (seeded) @ 0= if (seed-from-clock) then
    (random-state) @ $9E3779B97F4A7C15 + dup (random-state) !
    30 (scramble) $BF58476D1CE4E5B9 *  27 (scramble) $94D049BB133111EB *  31 (scramble) ;

\ A number from 0 to u-1.
: random ( u -- u' )  rnd um* nip ;
