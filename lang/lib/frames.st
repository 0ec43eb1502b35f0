\ Frames in memory, for the rare word whose locals and return stack do not fit fixed slots: its return
\ stack varies in depth, it takes the address of a local, or it has a `try`. The loader compiles the calls.

\ The area for frames, or 0 until the first is needed.
variable (frames)

\ The bytes of that area that are in use.
variable (frames-used)

\ Runs an execution token. Leaves 0, or restores the depths of the stacks and leaves the code that was thrown.
: catch ( i*x xt -- j*x 0 | i*x code )  (frames-used) @ >r (catch) r> (frames-used) ! ;

\ The size of the area: a quarter of the heap, up to 4 MiB.
: (frames-size) ( -- u )  (limits) swap - 2 rshift $400000 min ;

\ The address after the newest frame.
: (frames-top) ( -- addr )  (frames) @ (frames-used) @ + ;

\ Starts a frame with room for u bytes. The first cell of the area holds its size.
: (enter) ( u -- addr )
  (frames) @ 0= if
    (frames-size) dup cell+ allocate if -5 throw then  tuck ! cell+ (frames) !
  then
  (frames-top) swap (frames-used) @ +
  dup (frames) @ cell- @ u> if -5 throw then  (frames-used) ! ;

\ Gives up everything from an address on.
: (release) ( addr -- )  (frames) @ - (frames-used) ! ;

\ Ends a frame, whose return stack starts at floor and must be empty.
: (leave) ( addr floor -- )  (frames-top) <> if -25 throw then  (release) ;

\ Moves a cell to the return stack.
: (>r) ( x -- )  cell (enter) ! ;

\ The address of the cell that is u bytes below the top of the return stack.
: (r-address) ( floor u -- addr )  (frames-top) swap - tuck > if -6 throw then ;

\ Moves a cell from the return stack.
: (r>) ( floor -- x )  cell (r-address) dup (release) @ ;

\ Steps the index of a counted loop. True if it crossed the limit.
: (+loop) ( step floor -- flag )
  2 cells (r-address) {: step limit :}  limit cell+ @ limit @ - {: before :}
  step limit cell+ +!
  before before step + xor  before step xor and 0 < ;

\ Moves n cells and their count to the return stack.
: (n>r) ( i*x n -- )  dup 0 ?do swap (>r) loop (>r) ;

\ Moves back what `(n>r)` moved.
: (nr>) ( floor -- i*x n )  {: floor :} floor (r>) dup 0 ?do floor (r>) swap loop ;

\ `catch` for what a `try` guards, which may leave cells on the return stack of its word.
: (attempt) ( i*x xt -- j*x 0 | i*x code )  (frames-used) @ >r (catch) dup if r@ (frames-used) ! then rdrop ;
