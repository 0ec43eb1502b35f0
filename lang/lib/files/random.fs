\ Pseudo-random numbers from a linear congruential generator. A seed gives the same numbers as in gforth.

variable seed

272958469 constant generator

\ The next number, which may be any cell.
: rnd ( -- x )  seed @ generator * 1+  dup seed ! ;

\ A number from 0 to n-1. It comes from the high bits of `rnd`, which are the more random.
: random ( n -- u )  rnd um* nip ;

\ Starts the sequence from x.
: seed! ( x -- )  seed ! ;
