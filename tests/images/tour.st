\ Uses every section of an image. The files beside this one are its images, by format version and threading.

.( loaded )
create squares  0 , 1 , 4 , 9 ,
: array  create cells allot  does> swap cells + ;
3 array slots
defer action  ' negate is action
: hypot { f: a f: b -- r }  a a f* b b f* f+ fsqrt ;
: fib ( n -- n )  dup 2 < if exit then  dup 1- recurse swap 2 - recurse + ;
: sum ( -- n )  0 4 0 do squares i cells + @ + loop ;
: down ( -- )  -6 6 do i . -4 +loop ;
: name ( n -- )  case 1 of ." one " endof 2 of ." two " endof ." many " endcase ;
: wide ( -- )  $123456789abcdef 1000003 um* 7. d+ d. ;
: inverse ( n -- n )  1000 swap / ;
7 3e
6 value last

4e hypot f.  action .  sum .  15 fib .  down  2 name  5 name  wide
42 1 slots !  ' slots >body cell+ ?  last 1+ to last  last .  0 ' inverse catch . drop
100 allocate throw  s" heap" 2 pick swap move  dup 4 type  free . cr
0 inverse
