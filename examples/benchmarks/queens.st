\ Counts the ways to place eleven queens: backtracking, with arrays made by `does>`.
\ held out

11 constant size

: flags ( n "name" -- )  create here over erase allot align  does> ( index -- addr ) + ;
size flags file
size 2* flags rising
size 2* flags falling
variable solutions

: free? ( rank file -- flag )
  dup file c@ if 2drop false exit then
  2dup + rising c@ if 2drop false exit then
  - size + falling c@ 0= ;

: mark ( flag rank file -- )
  rot >r  r@ over file c!  2dup + rising r@ swap c!  - size + falling r> swap c! ;

: place ( rank -- )
  dup size = if drop 1 solutions +! exit then
  size 0 do
    dup i free? if  1 over i mark  dup 1+ recurse  0 over i mark  then
  loop drop ;

: main ( -- )  0 solutions !  7 0 do 0 place loop  solutions ? ;

main  \ expect: 18760
