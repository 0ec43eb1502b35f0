\ The return stack in memory, for words that use return addresses in ways that the loader cannot follow. The loader
\ compiles the calls.

\ The area for that stack, which grows down from the end, and for those words' locals, which grow up from the start.
\ Neither has gone further than `(frames-used)` bytes, so whatever restores that variable gives both back.
variable (return-area)

variable (rp0)

\ Holds the address that `rp@` gives for an empty return stack.
: rp0 ( -- addr )
    (return-area) @ 0= if
        (frames-size) -16 and dup allocate if -5 throw then  dup (return-area) !  + 2 cells - (rp0) !
    then  (rp0) ;

\ Lets the return stack and the locals each take u bytes.
: (reserve-returns) ( u -- )
    dup (rp0) @ (return-area) @ - 2/ u> if -5 throw then  (frames-used) @ max (frames-used) ! ;

: (lower-rp) ( rp -- rp )  (rp0) @ over - dup (frames-used) @ u> if (reserve-returns) else drop then ;

: (push-return) ( x rp -- rp' )  cell- (lower-rp) tuck ! ;

: (push-returns) ( a b rp -- rp' )  2 cells - (lower-rp) dup >r 2! r> ;

: (push-counted) ( i*x n rp -- rp' )  over >r swap 0 ?do (push-return) loop r> swap (push-return) ;

: (too-far) ( -- )
    s" return stack underflow: a word cannot reach past `catch`, `try` or the text interpreter" -6 (explain)  -6 throw ;

: (no-address) ( -- )
    s" a word returned to a cell that is no return address: each `>r` needs its `r>`" -25 (explain)  -25 throw ;

: (stale) ( -- )  s" a return address leads into a word whose locals are gone" -25 (explain)  -25 throw ;

: (drop-returns) ( n floor rp -- rp' )  rot cells + tuck u< if (too-far) then ;

\ The deepest of the top n cells.
: (peek-return) ( n floor rp -- x )  (drop-returns) cell- @ ;

: (return) ( floor rp -- rp' x )  1 -rot (drop-returns) dup cell- @ ;

: (pop-counted) ( floor rp -- i*x n rp' )
    {: floor rp :}  floor rp (return) {: n :}  n 0 ?do floor swap (return) swap loop  n swap ;

\ Steps the index of a counted loop. True if it crossed the limit.
: (step-index) ( step floor rp -- flag )
    {: step floor rp :}  2 floor rp (peek-return) rp @ swap - {: before :}
    step rp +!
    before before step + xor  before step xor and 0 < ;

: (checked-rp) ( rp floor -- rp )  over u< if (too-far) then  dup cell 1- and if -23 throw then  (lower-rp) ;

\ A return address has the execution token of a resume point in its upper half. Below that are the offset of the
\ word's locals, and twelve check bits, so that neither a number nor the result of arithmetic on an address is one.
: (return-address) ( xt -- address )  dup 32 lshift  swap $A5B xor $FFF and or ;

\ The address that returns to closed code.
$A5B constant (outside)

: (framed-address) ( xt locals -- address )  (return-area) @ - 9 lshift swap (return-address) or ;

\ Two cells lie at a floor: the offset of the end of the locals, and that of the locals of the word being resumed.
\ The cell before a word's locals tells whose they are.
: (new-locals) ( u xt floor -- locals )
    {: u xt floor :}  floor @ cell+ dup u + dup (reserve-returns) floor !  (return-area) @ +  xt over cell- ! ;

: (end-locals) ( locals floor -- )  swap cell- 0 over !  (return-area) @ -  over @ min swap ! ;

: (old-locals) ( xt floor -- locals )
    dup cell+ @ swap @ over u< if (stale) then  (return-area) @ +  tuck cell- @ <> if (stale) then ;

\ Goes on from a return address, until that code comes to one that it cannot go to by itself.
: (resume) ( i*x rp address floor -- j*x rp' address' )
    {: address floor :}
    address 32 rshift  dup (return-address) address $FFFFF000 invert and <>  address 60 rshift 7 <> or
    if (no-address) then
    address 9 rshift $7FFFF8 and floor cell+ !
    floor -rot execute ;

\ Runs a word from its first resume point, on a return stack of its own below any other.
: (drive) ( i*x xt -- j*x )
    (frames-used) @ {: used :}  rp0 @ used if used - 2 cells - then {: floor :}
    (outside) floor (push-return)  used floor !  swap (return-address)
    begin floor (resume) dup (outside) = until
    drop floor <> if -25 throw then  used (frames-used) ! ;

\ The execution token that `(open-execute)` is running, and the address with which its word answers if it is open.
variable (callee)

variable (callee-address)

\ Runs a closed word and gives 0, or gives the address of an open word.
: (open-execute) ( i*x xt -- j*x 0 | i*x address )
    dup (callee) ! execute  0 (callee) !  (callee-address) @  0 (callee-address) ! ;

\ What the execution token of an open word runs.
: (answer) ( i*x xt start -- j*x )
    swap (callee) @ = if (return-address) (callee-address) ! else (drive) then ;

\ Marks the `execute` after it as one that leaves no return address.
: (tail) ( -- ) ;

: (no-rp) ( -- )  s" `rp@` and `rp!` cannot be used in a word that has a `try`" -21 (explain) -21 throw ;

variable (float-bits)

: (float>bits) ( -- x ) ( F: r -- )  (float-bits) f! (float-bits) @ ;

: (bits>float) ( x -- ) ( F: -- r )  (float-bits) ! (float-bits) f@ ;

\ Copies the second cell of the return stack.
: r'@ ( -- a ) ( R: a b -- a b )  postpone i' ; immediate compile-only

\ Copies the cell of the return stack that has u cells above it.
: rpick ( u -- x )  postpone cells postpone rp@ postpone + postpone @ ; immediate compile-only

\ Moves a float to the return stack.
: f>r ( F: r -- ) ( R: -- r )  postpone (float>bits) postpone >r ; immediate compile-only

\ Moves a float from the return stack.
: fr> ( F: -- r ) ( R: r -- )  postpone r> postpone (bits>float) ; immediate compile-only

\ Copies a float from the top of the return stack.
: fr@ ( F: -- r ) ( R: r -- r )  postpone r@ postpone (bits>float) ; immediate compile-only
