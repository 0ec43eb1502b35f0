\ Recursion in several styles.

: factorial ( n -- n! )  dup 2 < if drop 1 else dup 1- recurse * then ;
: tak { x y z -- n }  y x < if x 1- y z recurse  y 1- z x recurse  z 1- x y recurse  recurse else z then ;
: partitions ( n most -- count )
  over 0= if 2drop 1 exit then  over 0< over 0= or if 2drop 0 exit then
  2dup 1- recurse >r  tuck - swap recurse r> + ;
: power ( base n -- x )  dup 0= if 2drop 1 exit then  2dup 2/ recurse dup * swap 1 and if * else nip then ;

create row 0 c, 1 c, 2 c, 3 c, 4 c, 5 c,
variable deranged
: trade ( i j -- )  row + swap row + over c@ over c@ 2swap >r c! r> c! ;
: moved? ( -- flag )  6 0 do row i + c@ i = if false unloop exit then loop true ;
: permute ( from -- )
  dup 5 = if drop moved? if 1 deranged +! then exit then
  6 over do dup i trade dup 1+ recurse dup i trade loop drop ;

create seen 144 allot
: flood { x y -- n }
  x 0< y 0< or x 11 > or y 11 > or if 0 exit then
  seen y 12 * + x + dup c@ x y * 7 mod 3 = or if drop 0 exit then  1 swap c!
  x 1+ y recurse x 1- y recurse + x y 1+ recurse + x y 1- recurse + 1+ ;

: main ( -- )
  0 20 0 do i factorial + loop .  12 8 4 tak .  15 15 partitions .  0 39 0 do 3 i power + loop .
  0 permute deranged ?  seen 144 erase 0 0 flood . ;

main  \ expect: 128425485935180314 5 176 2026277576509488133 265 128
