\ A fault in unrolled recursion shows a frame for each level.
: shares ( n -- x )
  100 over /
  swap 1- recurse + ;
: start ( -- )  2 shares . ;
start
\ status: 1
\ error: division by zero
\ error: in shares at recursion-fault.st:3
\ error: in shares at recursion-fault.st:4
\ error: in start at recursion-fault.st:5
