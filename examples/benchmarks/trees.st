\ Builds, walks and frees binary search trees: `allocate`, `free` and chains of pointers.
\ held out

variable seed
: random ( -- u )  seed @ 6364136223846793005 * 1442695040888963407 + dup seed !  33 rshift ;

: >key ( node -- addr ) ;
: >left ( node -- addr )  cell+ ;
: >right ( node -- addr )  2 cells + ;

: leaf ( key -- node )  3 cells allocate throw  tuck >key !  0 over >left !  0 over >right ! ;

: insert ( key link -- )
  begin dup @ while
    @ 2dup >key @ < if >left else >right then
  repeat  swap leaf swap ! ;

: height ( node -- n )
  dup if  dup >left @ recurse  swap >right @ recurse  max 1+  then ;

: release ( node -- )
  ?dup if  dup >left @ recurse  dup >right @ recurse  free throw  then ;

variable root

: main ( -- )
  0 400 0 do
    0 root !  2000 0 do random root insert loop
    root @ height +  root @ release
  loop . ;

main  \ expect: 9928
