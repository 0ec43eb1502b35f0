\ Loops that the text interpreter runs, by reading a part of its line again.

\ The open interpreted loops, each as a link to the one around it, where its body starts, its index and its limit.
variable (loops)

: (open-loop) ( limit index -- )
    4 cells allocate throw { node }
    swap node 3 th !  node 2 th !  >in @ node 1 th !  (loops) @ node !  node (loops) ! ;

: (innermost) ( -- node )  (loops) @ dup 0= if -22 throw then ;

: (close-loop) ( -- )  (innermost) dup @ (loops) ! free throw ;

: (repeat-if) ( flag -- )  if (innermost) 1 th @ >in ! else (close-loop) then ;

: (named?) ( addr1 u1 addr2 u2 -- addr1 u1 flag )  2over capscompare 0= ;

: (nesting) ( addr u -- n )
    s" [do]" (named?) >r  s" [?do]" (named?) r> or >r  s" [for]" (named?) r> or >r  s" [begin]" (named?) r> or
    if 2drop 1 exit then
    s" [loop]" (named?) >r  s" [+loop]" (named?) r> or >r  s" [next]" (named?) r> or >r
    s" [until]" (named?) r> or >r  s" [again]" (named?) r> or >r  s" [repeat]" (named?) r> or  nip nip ;

: (skip-loop) ( -- )  1 begin  parse-name dup while  (nesting) + dup 0= until  else 2drop then drop ;

\ Starts a counted loop that is interpreted. It must end on the same line.
: [do] ( limit index -- )  (open-loop) ; immediate

\ Like `[do]`, but skips the loop if the index is the limit.
: [?do] ( limit index -- )  2dup = if 2drop (skip-loop) else (open-loop) then ; immediate

\ Adds n to the index of a `[do]` loop, and repeats it unless the index crossed the limit.
: [+loop] ( n -- )
    (innermost) 2 th { step index }
    index @ index cell+ @ -  step index +!
    dup step + over xor  swap step xor  and 0>= (repeat-if) ; immediate

\ Ends a `[do]` loop.
: [loop] ( -- )  1 postpone [+loop] ; immediate

\ Starts an interpreted loop that counts from n down to zero.
: [for] ( n -- )  0 swap (open-loop) ; immediate

\ Ends a `[for]` loop.
: [next] ( -- )  -1 postpone [+loop] ; immediate

\ The index of the innermost interpreted loop; in a definition it is compiled as a literal.
: [i] ( -- n )  (innermost) 2 th @  state @ if postpone literal then ; immediate

\ The index of the innermost interpreted loop, pushed even while compiling.
: int-[i] ( -- n )  (innermost) 2 th@ ; immediate

\ Starts an interpreted loop. It must end on the same line.
: [begin] ( -- )  0 0 (open-loop) ; immediate

\ Repeats a `[begin]` loop if the flag is zero.
: [until] ( flag -- )  0= (repeat-if) ; immediate

\ Repeats a `[begin]` loop.
: [again] ( -- )  true (repeat-if) ; immediate

synonym [repeat] [again]

\ Leaves a `[begin]` loop if the flag is zero.
: [while] ( flag -- )  0= if (close-loop) (skip-loop) then ; immediate
