\ Shapes with tables of methods, all made with `does>`, and a deferred word that visits each.

: member ( offset "name" -- offset' )  create dup , cell+  does> ( object -- addr ) @ + ;
: method ( offset "name" -- offset' )  create dup , cell+  does> ( ... object -- ... ) @ over @ + @ execute ;
: array ( n size "name" -- )  create dup , * allot  does> ( index -- addr ) tuck @ * + cell+ ;
: counter ( "name" -- )  create 0 ,  does> ( -- n ) 1 over +! @ ;

0  member class  member width  member height  constant /shape
0  method area  method grow  drop

:noname ( shape -- n )  dup width @ swap height @ * ;
:noname ( n shape -- )  2dup width +! height +! ;
create rectangle swap , ,

:noname ( shape -- n )  dup width @ swap height @ * 2/ ;
:noname ( n shape -- )  height +! ;
create triangle swap , ,

:noname ( shape -- n )  width @ dup * 201 * 8 rshift ;
:noname ( n shape -- )  width +! ;
create circle swap , ,

create classes  rectangle , triangle , circle ,

1000 constant #shapes
#shapes /shape array shape
counter ticket
variable total

: set-up ( -- )
  #shapes 0 do
    i i * 7 mod 3 mod cells classes + @ i shape class !
    i 17 mod i shape width !  i 13 mod i shape height !
  loop ;

defer visit ( shape -- )
: each ( -- )  #shapes 0 do  i shape visit  loop ;
: measure ( shape -- )  area total +! ;
: enlarge ( shape -- )  ticket 3 and swap grow ;

: main ( -- )
  set-up  0 total !
  4500 0 do  ['] enlarge is visit each  ['] measure is visit each  loop
  total ? ;

main  \ expect: 39240321706123
