\ Loops over memory, and downward loops that include their limit.
\ not gforth: these words are newer than 0.7.3.
create row 1 , 2 , 3 , 4 ,
: up ( n -- )  row swap cell array>mem mem+do  i ?  loop ;
: down ( n size -- )  2>r row 2r> array>mem mem-do  i ?  loop ;
: pairs ( -- )  row 2 cells cell mem+do  row 4 cells cell mem-do  i @ 2 = if leave then  j @ i @ * .  loop loop ;
: signed ( limit start -- )  -[do i . -2 +loop ;
: unsigned ( limit start -- )  u-[do i . -1 +loop ;
: left ( -- )  5 2 do delta-i . loop ;
: tail ( xt -- )  execute-exit ." never" ;
: greet ( -- )  3 0 do  once ." hello " then  i . [noop]  loop ;
4 up 0 up 4 cell down 2 2 cells down 0 cell down pairs  \ expect: 1 2 3 4 4 3 2 1 3 1 4 3 8 6
-2 2 signed 2 2 signed 3 2 signed 1 3 unsigned -1 3 unsigned left  \ expect: 2 0 -2 2 3 2 1 3 2 1
7 ' . tail greet greet  \ expect: 7 hello 0 1 2 0 1 2
