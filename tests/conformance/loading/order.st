\ What runs while loading, and what waits for the entry, come out in the order of the source.
1 .  \ expect: 1
: t 2 . ; t  \ expect: 2
variable v 3 v ! v ?  \ expect: 3
: squares 5 0 do i i * , loop ;
create table squares
: square cells table + @ . ;
4 5 6e
: stacks-survive . . f. ;
100 allocate throw constant block  7 block !
1 [if] 8 [else] junk [then] constant chosen
0 [if] 1 [if] junk [else] junk [then]
  more junk [else] 9 [endif] constant other
[defined] dup [undefined] dup [defined] junk
[ifdef] dup 10 [else] 11 [then] [ifundef] junk 12 [then]
: main 1 . bye ;
. . . . .  \ expect: 12 10 0 0 -1
stacks-survive 4 square block ? chosen . other .  \ expect: 5 4 6. 16 7 8 9
main junk  \ expect: 1
