\ Division by constants and by unknown numbers takes different paths in machine code. Each must round alike.
variable cell-in-memory
: unknown ( n -- n )  cell-in-memory !  s" " type  cell-in-memory @ ;
1 63 lshift constant lowest
lowest 1- constant highest
: by-constants ( n -- )
  unknown  dup 7 /mod . .  dup 8 /mod . .  dup 10 mod .  dup -3 /mod . .  dup 1 / .  highest /mod . . ;
: by-unknowns ( n divisor -- )  unknown swap unknown swap  2dup /mod . .  2dup mod .  / . ;
: doubles ( d n -- )  unknown >r  2dup r@ fm/mod . .  r> sm/rem . . ;
: unsigned ( ud u -- )  unknown um/mod u. u. ;
100 by-constants  \ expect: 14 2 12 4 0 -34 -2 100 0 100
-100 by-constants
\ expect: -15 5 -13 4 0 33 -1 -100 -1 9223372036854775707
highest by-constants
\ expect: 1317624576693539401 0 1152921504606846975 7 7 -3074457345618258603 -2 9223372036854775807 1 0
lowest by-constants
\ expect: -1317624576693539402 6 -1152921504606846976 0 2 3074457345618258602 -2 -9223372036854775808 -2
\ expect: 9223372036854775806
17 5 by-unknowns  -17 5 by-unknowns  17 -5 by-unknowns  -17 -5 by-unknowns
\ expect: 3 2 2 3 -4 3 3 -4 -4 -3 -3 -4 3 -2 -2 3
-15 5 by-unknowns  15 -5 by-unknowns  lowest highest by-unknowns  highest lowest by-unknowns
\ expect: -3 0 0 -3 -3 0 0 -3 -2 9223372036854775806 9223372036854775806 -2 -1 -1 -1 -1
-7. 2 doubles  7. -2 doubles  -7. -2 doubles  \ expect: -4 1 -3 -1 -4 -1 -3 1 3 -1 3 -1
highest 9 m* 10 doubles  highest -9 m* 10 doubles  highest 9 m* -10 doubles
\ expect: 8301034833169298226 3 8301034833169298226 3 -8301034833169298227 7 -8301034833169298226 -3
\ expect: -8301034833169298227 -7 -8301034833169298226 3
lowest 5 m* 5 doubles
\ expect: -9223372036854775808 0 -9223372036854775808 0
100. 7 unsigned  -1 -2 -1 unsigned  5 3 4 unsigned
\ expect: 14 2 18446744073709551615 18446744073709551614 13835058055282163713 1
