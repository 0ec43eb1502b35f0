\ Sorts numbers into classes with guards that leave their caller: early exits by `rdrop`.
\ held out

: ?answer ( n class flag -- n | class ) ( R: caller -- caller | )  if nip rdrop else drop then ;
: multiple? ( n class mask -- n class flag )  2 pick and 0= ;

: class ( n -- class )
  1 63 multiple? ?answer
  2 over 5 rshift 7 and 3 = ?answer
  3 7 multiple? ?answer
  4 over dup 3 rshift xor 3 and 0= ?answer
  5 1 multiple? ?answer
  drop 6 ;

: main ( -- )  0 10000000 0 do i class + loop . ;

main  \ expect: 45117141
