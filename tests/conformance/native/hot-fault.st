\ A fault in a loop that has moved to machine code shows each frame once.
: shares ( -- )
  200000 begin  1- 1000 over / drop  again ;
: middle ( -- )  3 0 do shares loop ;
middle
\ status: 1
\ error: division by zero
\ error: in shares at hot-fault.st:3
\ error: in middle at hot-fault.st:4
