\ A generator of random numbers and its consumer take turns: coroutines that swap return addresses.
\ held out

: yield ( -- ) ( R: a b -- b a )  r> r> swap >r >r ;

variable seed
: next-seed ( -- u )  seed @ 6364136223846793005 * 1442695040888963407 + dup seed ! ;

\ Gives two numbers from each seed.
: numbers ( -- u )  begin  next-seed 48 rshift yield  seed @ 32 rshift 255 and yield  again ;

variable total
variable left

: consume ( n -- )
  left !  numbers
  begin  total @ 3 * + $FFFFFF and total !  -1 left +!  left @ while  yield  repeat  rdrop ;

: main ( -- )  1 seed !  0 total !  20000000 consume  total ? ;

main  \ expect: 7094771
