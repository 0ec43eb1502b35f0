\ Bit sets, bit counts and a shift-register generator.

variable state
: next-random ( -- u )  state @ dup 13 lshift xor dup 7 rshift xor dup 17 lshift xor dup state ! ;
: ones ( u -- n )  0 swap begin dup while dup 1- and swap 1+ swap repeat drop ;
: width ( u -- n )  -1 begin over while 1+ swap 1 rshift swap repeat nip ;
: flipped ( u -- u' )  0 16 0 do 2* over 1 and or swap 2/ swap loop nip ;
: gray ( u -- g )  dup 1 rshift xor ;
: swapped ( u -- u' )  dup 255 and 8 lshift swap 8 rshift 255 and or ;

create set 128 allot
: bit ( n -- mask addr )  1 over 7 and lshift swap 3 rshift set + ;
: insert ( n -- )  bit tuck c@ or swap c! ;
: remove ( n -- )  bit >r invert r@ c@ and r> c! ;
: member? ( n -- flag )  bit c@ and 0<> ;

: main ( -- )
  88172645463325252 state !  set 128 erase
  0 40 0 do next-random dup ones over width + swap flipped + + loop .
  0 500 0 do i gray swapped + loop .
  500 0 do next-random 1023 and insert  i 3 * 1023 and remove loop  0 1024 0 do i member? - loop . ;

main  \ expect: 1557623 16690932 310
