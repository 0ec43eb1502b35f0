\ Exceptions, assertions and leaving the program.

\ Throws -1.
: abort ( -- )  -1 throw ;

\ Does nothing: a backtrace always starts at the latest throw.
: nothrow ( -- ) ;

\ Ends the program with status 0.
: bye ( -- )  0 (bye) ;

\ Starts a new line, and abandons the program; at a prompt, returns to it.
: quit ( -- )  cr (quit) ;

-4095 value (next-code)

\ A new throw code. If it is not caught, the text of the latest one is shown.
: exception ( addr u -- code )  save-mem (next-code) (explain)  (next-code) dup 1- to (next-code) ;

1 value (assert-level)

\ Holds the highest level of assertion that is compiled; 1 at the start.
: assert-level ( -- addr )  ['] (assert-level) >body ;

: (assertion) ( level -- )  (assert-level) > if postpone ( then ;

\ Starts an assertion that is always compiled.
: assert0( ( -- )  0 (assertion) ; immediate

\ Starts an assertion of level 1.
: assert1( ( -- )  1 (assertion) ; immediate

\ Starts an assertion of level 2.
: assert2( ( -- )  2 (assertion) ; immediate

\ Starts an assertion of level 3.
: assert3( ( -- )  3 (assertion) ; immediate

synonym assert( assert1(

: (failed) ( addr u line -- )  -rot type ':' emit 0 dec.r ." : failed assertion"  true abort" assertion failed" ;

\ Ends an assertion, which aborts if the words in it leave zero.
: ) ( -- )
    postpone 0= postpone if
    sourcefilename postpone sliteral  sourceline# postpone literal  postpone (failed)
    postpone then ; immediate compile-only
