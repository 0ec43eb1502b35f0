\ Stacks and execution: what the ops leave to the library.

\ Copies the top cell unless it is zero.
: ?dup ( x -- x x | 0 )  dup if dup then ;

\ Copies the third cell.
: third ( a b c -- a b c a )  2 pick ;

\ Copies the fourth cell.
: fourth ( a b c d -- a b c d a )  3 pick ;

\ Discards the second pair.
: 2nip ( a b c d -- c d )  2swap 2drop ;

\ Copies the top pair under the second.
: 2tuck ( a b c d -- c d a b c d )  2swap 2over ;

\ Brings the third pair to the top.
: 2rot ( a b c d e f -- c d e f a b )  2>r 2swap 2r> 2swap ;

\ Empties the data stack.
: clearstack ( i*x -- )  depth 0 ?do drop loop ;

\ Empties the data stack and the float stack.
: clearstacks ( i*x -- ) ( F: j*r -- )  clearstack  fdepth 0 ?do fdrop loop ;

\ Does nothing.
: noop ( -- ) ;

\ Does nothing: every word checks the stack for itself.
: ?stack ( -- ) ;

\ Runs the execution token that is stored at an address.
: perform ( i*x addr -- j*x )  @ execute ;

\ The execution token that a deferred word runs.
: defer@ ( xt-deferred -- xt )  >body @ ;

\ Sets the execution token that a deferred word runs.
: defer! ( xt xt-deferred -- )  >body ! ;

\ The stacks are not in memory, so `sp@` and `fp@` show copies. This makes room for one of up to u items, as far as a
\ sixteenth of the heap allows, and gives its end. The cell there holds its start.
: (new-mirror) ( u -- addr )
    (limits) swap - 7 rshift 65536 max min cells  dup cell+ allocate throw  tuck + tuck ! ;

variable (mirror)

\ Holds the address that `sp@` gives for an empty stack.
: sp0 ( -- addr )
    (mirror) @ 0= if  (capacities) 2drop (new-mirror) (mirror) !  then  (mirror) ;

synonym s0 sp0

\ The address of a copy of the top cell, with the deeper cells after it. Storing there does not change the stack.
: sp@ ( -- addr )
    depth { count }
    sp0 @ count cells - { top }
    top (mirror) @ @ < if -3 throw then
    count 0 ?do  i pick top i cells + !  loop  top ;

\ Returns the stack to the depth that it had at an `sp@`.
: sp! ( i*x addr -- j*x )
    sp0 @ over - cell / { top count }
    count 0< if -4 throw then
    begin depth count > while drop repeat
    begin depth count < while  depth 1+ cells sp0 @ swap - @  repeat ;

variable (float-mirror)

\ Holds the address that `fp@` gives for an empty float stack.
: fp0 ( -- addr )
    (float-mirror) @ 0= if  (capacities) drop nip (new-mirror) (float-mirror) !  then  (float-mirror) ;

\ The address of a copy of the top float, with the deeper floats after it. Storing there does not change the stack.
: fp@ ( -- addr )
    fp0 @ fdepth floats - { top }
    top fp0 @ @ < if -44 throw then
    fdepth 0 ?do  top i floats + f!  loop
    top fp0 @ begin 2dup <> while float - dup f@ repeat drop ;

\ Returns the float stack to the depth that it had at an `fp@`.
: fp! ( addr -- ) ( F: i*r -- j*r )
    fp0 @ swap - float / { count }
    count 0< if -45 throw then
    begin fdepth count > while fdrop repeat
    begin fdepth count < while  fp0 @ fdepth 1+ floats - f@  repeat ;

\ Holds the depth that `!csp` noted.
variable csp

\ Notes the depth of the stack.
: !csp ( -- )  depth csp ! ;

\ Throws -22 unless the stack is as deep as at `!csp`.
: ?csp ( -- )  depth csp @ <> -22 and throw ;

\ What `>r` has put aside outside any definition: a list on the heap, with a link and a cell in each node.
variable (set-aside)

: (top-level->r) ( x -- )  (set-aside) @  2 cells allocate throw  dup (set-aside) !  2! ;

: (top-level-r@) ( -- x )  (set-aside) @ dup 0= if -6 throw then  cell+ @ ;

: (top-level-r>) ( -- x )  (top-level-r@)  (set-aside) @ dup @ (set-aside) !  free throw ;

: (top-level-rdrop) ( -- )  (top-level-r>) drop ;

: (top-level-2>r) ( a b -- )  swap (top-level->r) (top-level->r) ;

: (top-level-2r>) ( -- a b )  (top-level-r>) (top-level-r>) swap ;

: (top-level-2r@) ( -- a b )  (top-level-2r>) 2dup (top-level-2>r) ;
