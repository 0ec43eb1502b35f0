\ Exercises on whole numbers, with everything on the stack.

: gcd ( a b -- n )  begin dup while tuck mod repeat drop ;
: lcm ( a b -- n )  2dup gcd */ ;
: prime? ( n -- flag )
  dup 2 < if drop false exit then  dup 1 and 0= if 2 = exit then
  3 begin 2dup dup * >= while 2dup mod 0= if 2drop false exit then 2 + repeat 2drop true ;
: collatz ( n -- steps )  0 swap begin dup 1 > while dup 1 and if 3 * 1+ else 2/ then swap 1+ swap repeat drop ;
: reversed ( n -- m )  0 swap begin ?dup while 10 /mod -rot swap 10 * + swap repeat ;
: root ( n -- r )  dup begin 2dup / over + 2/ 2dup > while nip repeat drop nip ;
: divisors ( n -- sum )  0 over 2/ 1+ 1 ?do over i mod 0= if i + then loop nip ;
: fibonacci ( n -- f )  0 1 rot 0 ?do over + swap loop drop ;
: choose ( n k -- c )  1 swap 0 ?do over i - i 1+ */ loop nip ;

: main ( -- )
  1 21 1 do i lcm loop .  0 200 1 do i 360 gcd + loop .
  0 900 0 do i prime? if 1+ then loop .  0 80 1 do i collatz max loop .
  0 700 0 do i dup reversed = - loop .  0 300 1 do i root + loop .
  90 2 do i divisors i = if i . then loop  0 50 0 do i fibonacci xor loop .  0 41 0 do 40 i choose + loop . ;

main  \ expect: 232792560 1916 154 115 79 3315 6 28 2115473825 1099511627776
