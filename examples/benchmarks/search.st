\ Counts patterns in a text, with `search` and with Horspool's method: bytes and strings.

variable seed
: random ( -- u )  seed @ 6364136223846793005 * 1442695040888963407 + dup seed !  33 rshift ;

100000 constant /text
6 constant /pattern
create text /text allot
create skips 256 cells allot

: make-text ( -- )  text /text bounds do  random 8 mod [char] a + i c!  loop ;

: count-by-search ( pattern -- n )
  >r 0 text /text
  begin  r@ /pattern search  while  rot 1+ -rot 1 /string  repeat
  2drop r> drop ;

: skip-of ( char -- addr )  cells skips + ;

: prepare ( pattern -- )
  256 0 do  /pattern i skip-of !  loop
  /pattern 1- 0 do  /pattern 1- i -  over i + c@ skip-of !  loop drop ;

: matches? ( pattern addr -- flag )
  /pattern 0 do
    over i + c@ over i + c@ <> if 2drop false unloop exit then
  loop 2drop true ;

: count-by-skipping ( pattern -- n )
  dup prepare  0 swap
  text /text + /pattern - 1+ text do
    dup i matches? if swap 1+ swap then
  i /pattern 1- + c@ skip-of @ +loop drop ;

: main ( -- )
  make-text  0 0 120 0 do
    text i 701 * +  dup count-by-search swap count-by-skipping  rot + -rot + swap
  loop . . ;

main  \ expect: 162 162
