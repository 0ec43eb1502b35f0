\ Conway's Life on a torus, factored into many small words and values.
\ held out

variable seed
: random ( -- u )  seed @ 6364136223846793005 * 1442695040888963407 + dup seed !  33 rshift ;

60 constant rows
80 constant columns
rows columns * constant /world
create worlds /world 2* allot
worlds value old
worlds /world + value new

: wrap ( n limit -- n' )  over 0< if + else 2dup = if 2drop 0 else drop then then ;
: offset ( row column -- n )  columns wrap swap rows wrap columns * + ;
: alive ( row column -- 0|1 )  offset old + c@ ;
: three ( row column -- n )  2dup 1- alive >r  2dup alive >r  1+ alive  r> + r> + ;
: nine ( row column -- n )  over 1- over three >r  2dup three >r  swap 1+ swap three  r> + r> + ;
: fate ( row column -- 0|1 )  2dup nine dup 4 = if drop alive else nip nip 3 = 1 and then ;

: generation ( -- )
  rows 0 do  columns 0 do  j i fate  j i offset new + c!  loop  loop
  old new to old to new ;

: sow ( -- )  old /world bounds do  random 1 and i c!  loop ;
: population ( -- n )  0 old /world bounds do  i c@ +  loop ;

: main ( -- )  sow  200 0 do generation loop  population . ;

main  \ expect: 316
