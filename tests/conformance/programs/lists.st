\ A linked list, a queue and disjoint sets, with their state in variables.

create pool 400 cells allot
variable spare  variable head
: link ( node -- addr )  ;
: datum ( node -- addr )  cell+ ;
: cons ( x -- )  spare @  2 cells spare +!  tuck datum !  head @ over link !  head ! ;
: total ( -- n )  0 head @ begin ?dup while dup datum @ rot + swap link @ repeat ;
: turn ( -- )  0 head @ begin dup while dup link @ -rot tuck link ! swap repeat drop head ! ;
: each ( xt -- )  >r head begin @ dup while dup datum r@ execute repeat r> 2drop ;
: double ( addr -- )  dup @ 2* swap ! ;

create ring 64 cells allot
variable front  variable back
: enqueue ( x -- )  ring back @ cells + !  back @ 1+ 63 and back ! ;
: dequeue ( -- x )  ring front @ cells + @  front @ 1+ 64 mod front ! ;
: waiting? ( -- flag )  front @ back @ <> ;
: survivor ( n k -- m )  swap 0 do i enqueue loop  begin dup 1 ?do dequeue enqueue loop dequeue waiting? while drop repeat nip ;

create parents 200 cells allot
: parent ( n -- addr )  cells parents + ;
: leader ( n -- m )  begin dup parent @ 2dup <> while nip repeat drop ;
: unite ( a b -- )  leader swap leader 2dup = if 2drop else parent ! then ;

variable x  variable y  variable steps
: wander ( n -- )
  0 steps !  begin steps @ over < while
    x @ y @ + 3 mod 0= if x @ 2 + x ! else y @ x @ > if y @ x @ - y ! else 5 y +! then then  1 steps +!
  repeat drop ;

: main ( -- )
  pool spare !  200 0 do i cons loop  5 0 do turn ['] double each total . loop
  41 3 survivor .  60 11 survivor .
  200 0 do i i parent ! loop  200 0 do i i i * 7 + 200 mod unite loop  0 200 0 do i leader i = - loop .
  800 wander x ? y ? ;

main  \ expect: 39800 79600 159200 318400 636800 30 4 4 528 346
