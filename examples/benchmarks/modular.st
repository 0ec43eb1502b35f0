\ Fermat's test on 61-bit numbers, and sums that need two cells: double-cell and modular arithmetic.
\ held out

variable modulus

: *mod ( a b -- c )  um* modulus @ um/mod drop ;

: power ( base exponent -- result )
  1 -rot begin dup while
    dup 1 and if  >r tuck *mod swap r>  then
    swap dup *mod swap 2/
  repeat 2drop ;

: probably-prime? ( n -- flag )  dup modulus !  2 swap 1- power 1 = ;
: gcd ( a b -- c )  begin ?dup while tuck mod repeat ;

1 60 lshift 1+ constant start

: primes ( -- n )  0  start 320000 + start do  i probably-prime? -  2 +loop ;
: squares ( -- d )  0.  4000000 0 do  i 1000003 * dup m* d+  loop ;
: divisors ( -- n )  0  800000 1 do  720720 i gcd +  loop ;

: main ( -- )  primes .  squares . .  divisors . ;

main  \ expect: 7590 1156488822538 -4635642265478673024 68418252
