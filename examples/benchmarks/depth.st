\ Lists of digits and of prime factors kept on the stack: words whose depth varies.

: digits ( u -- d1 ... dn n )
  0 >r begin  10 /mod  r> 1+ >r  dup 0= until  drop r> ;

: factors ( u -- p1 ... pn n )
  0 >r 2 begin  2dup dup * >=  while
    2dup mod if 1+ else  tuck / over  r> 1+ >r  then
  repeat drop r> 1+ ;

: sum ( x1 ... xn n -- sum )  0 swap 0 ?do + loop ;
: discard ( x1 ... xn n -- )  0 ?do drop loop ;
: digit-sum ( u -- n )  digits sum ;

: palindrome? ( u -- flag )
  digits { n }  true n 2/ 0 ?do  i 1+ pick  n i - 1+ pick = and  loop
  >r n discard r> ;

\ Whether the digits of a composite number add up to those of its prime factors.
: smith? ( u -- flag )
  dup >r factors  dup 1 = if 2drop r> drop false exit then
  0 swap 0 do swap digit-sum + loop  r> digit-sum = ;

: main ( -- )
  0 150000 2 do i smith? - loop .
  0 1200000 0 do i palindrome? - loop . ;

main  \ expect: 4440 2199
