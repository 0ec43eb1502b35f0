\ A helper works on its caller's part of the return stack.
: push r> swap >r >r ;
: pop r> r> swap >r ;
: keeps 5 push 1 . pop . ;
keeps  \ expect: 1 5

: index r> r@ swap >r ;
: counts 3 0 do index . loop ;
counts  \ expect: 0 1 2

: push-pair r> -rot 2>r >r ;
: pair 1 2 push-pair r@ . 2r> . . ;
pair  \ expect: 2 2 1

: skip-next r> r> 1+ >r >r ;
: evens 10 0 do i . skip-next loop ;
evens  \ expect: 0 2 4 6 8

\ The number of cells varies.
: push-all ( i*x n -- ) r> swap dup begin dup while 3 roll >r 1- repeat drop >r >r ;
: pop-all ( -- i*x ) r> r> begin dup while r> -rot 1- repeat drop >r ;
: stash { n } n push-all 0 . pop-all n . ;
7 8 9 3 stash . . .  \ expect: 0 3 9 8 7

\ What follows the call runs first, and then the helper cleans up.
: call >r ;
: in-hex r> base @ >r hex call r> base ! ;
: .hex in-hex . ;
255 .hex 255 .  \ expect: FF 255

\ Only one path leaves a cell.
: ?call ?dup if >r then ;
: rest-first r> ?call 2 . ;
: ordered 0 ?call rest-first 1 . ;
ordered  \ expect: 1 2
