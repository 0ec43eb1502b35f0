\ Counts random keys in a hash table with open addressing.

variable seed
: random ( -- u )  seed @ 6364136223846793005 * 1442695040888963407 + dup seed !  33 rshift ;

16 constant bits
1 bits lshift constant #entries
create entries #entries 2* cells allot
0 value #keys

: entry ( index -- entry )  2* cells entries + ;
: >count ( entry -- addr )  cell+ ;
: hash ( key -- index )  -7046029254386353131 *  64 bits - rshift ;

\ The entry that holds the key, or the empty one where it belongs.
: probe ( key -- entry )
  dup hash begin
    2dup entry @  dup 0<> -rot <> and
  while  1+ #entries 1- and  repeat  nip entry ;

: tally ( key -- )
  dup probe  dup @ if nip else tuck !  #keys 1+ to #keys then  1 swap >count +! ;

: lookup ( key -- count )  probe >count @ ;
: random-key ( -- key )  random 90000 mod 1+ ;
: clear ( -- )  entries #entries 2* cells erase ;

: main ( -- )
  0 20 0 do
    clear  60000 0 do random-key tally loop
    60000 0 do random-key lookup + loop
  loop . #keys . ;

main  \ expect: 800181 876510
