\ Returning to a number says so.
\ not gforth: it jumps there
\ status: 1
\ error: no return address
: leaves 1 >r ;
leaves
