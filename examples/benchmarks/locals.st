\ Edit distances between random strings, written with locals throughout.
\ held out

variable seed
: random ( -- u )  seed @ 6364136223846793005 * 1442695040888963407 + dup seed !  33 rshift ;

500 constant length
create first length allot
create second length allot
create row length 1+ cells allot

: scramble { text u -- }  u 0 do  random 4 mod text i + c!  loop ;
: column { n -- addr }  row n cells + ;
: least { a b c -- n }  a b min c min ;

: distance { text1 u1 text2 u2 -- n }
  u2 1+ 0 do  i i column !  loop
  u1 0 do
    0 column @  i 1+  text1 i + c@  { diagonal left char }
    left 0 column !
    u2 0 do
      i 1+ column @ { above }
      above 1+  left 1+  char text2 i + c@ = if diagonal else diagonal 1+ then  least to left
      left i 1+ column !  above to diagonal
    loop
  loop
  u2 column @ ;

: main ( -- )
  0 25 0 do
    first length scramble  second length scramble
    first length second length distance +
  loop . ;

main  \ expect: 6654
