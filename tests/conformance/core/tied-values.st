\ not gforth: it has no tied values
\ Until its routines are swapped, a tied value is a value.
5 tied-value level
: bump  1 +to level ;
: show  level . ;
show  7 to level  show  bump show  ' level execute .  \ expect: 5 7 8 8

\ Code that was compiled earlier sees a swap. A watcher passes the cell on to the routine that it replaced.
store-of level constant plain
: watch ( x -- )  ." <" dup 0 .r ." > "  plain execute ;
' watch is-store level
bump show  20 to level show  \ expect: <9> 9 <20> 20

\ Tied to an input, it gives a new cell at each read, even within one loop.
variable clock
: tick ( -- n )  1 clock +!  clock @ ;
: sample  3 0 do  level .  i 1 = if ['] tick is-fetch level then  loop ;
sample bump  \ expect: 20 20 1 <3>
: restore  untie level ;
restore show bump show  \ expect: 3 4

\ A routine may swap routines, and may throw.
: once ( -- n )  restore -1 ;
: refuse ( x -- )  -24 throw ;
' once is-fetch level  show show  \ expect: -1 4
' refuse is-store level  ' bump catch . show  \ expect: -24 4
0 is-fetch level  ' show catch .  \ expect: -9

\ Each has routines of its own, under any of its names.
1 tied-value other  synonym same other
' tick is-fetch same  other .  untie same  2 to same  other .  fetch-of other execute .  \ expect: 3 2 2
: starved  to other ;  ' starved catch .  \ expect: -4
