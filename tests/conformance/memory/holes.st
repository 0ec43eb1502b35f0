\ On a full heap, blocks that are freed among many in use are merged, found and grown into.
\ not gforth: it takes memory from the C library
200 constant count
create blocks count cells allot
: block ( n -- addr )  blocks swap th @ ;
: take-all  count 0 do  1016 allocate throw blocks i th !  loop ;
: exhaust  1 30 lshift begin  begin dup allocate nip until  2/ dup 0= until drop ;
: release ( n -- )  block free throw ;
take-all exhaust
10 release 12 release 50 release  2000 allocate . .  \ expect: -524 0
11 release  3064 allocate . 10 block = .  \ expect: 0 -1
49 block 1000 'x' fill  49 block 2040 resize . dup 49 block = . 999 + c@ emit cr  \ expect: 0 -1 x
1016 allocate . .  \ expect: -524 0
