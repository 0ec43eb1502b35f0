\ Ackermann's function: recursion a thousand calls deep, with early exits.

: ackermann ( m n -- result )
  over 0= if nip 1+ exit then
  dup 0= if drop 1- 1 recurse exit then
  over 1- -rot 1- recurse recurse ;

: main ( -- )  0 120 0 do  3 i 3 mod 5 + ackermann +  loop . ;

main  \ expect: 71320
