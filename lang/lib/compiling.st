\ Words that extend the compiler, built on those of the loader.

synonym endif then

\ Like `?dup if`.
: ?dup-if ( -- orig )  postpone ?dup postpone if ; immediate compile-only

\ Like `?dup 0= if`.
: ?dup-0=-if ( -- orig )  postpone ?dup postpone 0= postpone if ; immediate compile-only

\ Compiles a return that is taken if a flag is true.
: ?exit ( -- )  postpone if postpone exit postpone then ; immediate compile-only

\ Compiles a `leave` that is taken if a flag is true.
: ?leave ( -- )  postpone if postpone leave postpone then ; immediate compile-only

\ Exchanges the two innermost open branches.
: but ( a b -- b a )  1 cs-roll ; immediate compile-only

\ Copies the innermost open `begin`.
: yet ( dest -- dest dest )  0 cs-pick ; immediate compile-only

\ Does nothing: locals stay visible without it.
: assume-live ( -- ) ; immediate

\ Does nothing: the compiler finds dead code for itself.
: unreachable ( -- ) ; immediate

\ Like `] literal`.
: ]l ( x -- )  ] postpone literal ;

synonym aliteral literal

\ Compiles a counted string.
: cliteral ( addr u -- )
    dup 1+ allocate throw dup >r place
    r@ dup c@ 1+ postpone sliteral postpone drop  r> free throw ; immediate compile-only

\ Compiles what a deferred word runs now.
: defers ( "name" -- )  ' defer@ compile, ; immediate compile-only

synonym what's action-of

\ Sets a deferred word whose name follows when this runs.
: <is> ( xt "name" -- )  ' defer! ;

\ Compiles the setting of a deferred word.
: [is] ( "name" -- )  postpone is ; immediate compile-only

synonym lastxt latestxt

synonym parse-word parse-name

\ Like `parse`, but skips leading delimiters.
: sword ( char "text" -- addr u )  dup >r source >in @ /string tuck r> skip nip - >in +! parse ;

\ True if the next name is that of a word.
: defined ( "name" -- flag )  parse-name find-name 0<> ;

\ Looks a name up, and gives its token and 1 if it is immediate or else -1; or gives 0.
: sfind ( addr u -- xt 1 | xt -1 | 0 )
    find-name dup if  name>compile ['] execute = if 1 else -1 then  then ;

\ The token that a name runs when it is interpreted.
: name>int ( nt -- xt )  dup name>interpret dup if nip else drop name>compile drop then ;

synonym name?int name>int

synonym name>comp name>compile

\ The name token of the next name, which must be that of a word.
: (') ( "name" -- nt )  >in @ ' drop >in ! parse-name find-name ;

\ What compiling the next name does: running xt on x.
: comp' ( "name" -- x xt )  (') name>compile ;

\ Compiles the result of `comp'`.
: [comp'] ( "name" -- )  comp' postpone 2literal ; immediate compile-only

\ Compiles what `postpone` would, given the result of `comp'`.
: postpone, ( x xt -- )  swap postpone literal compile, ;

\ Defines a word that runs the first token when interpreted, and the second when compiled.
: interpret/compile: ( xt1 xt2 "name" -- )
    create immediate , ,  does> state @ 0= if cell+ then perform ;

\ Interprets the rest of the input line.
: interpret ( i*x -- j*x )  source >in @ /string  source nip >in !  evaluate ;

\ The address of the input line.
: tib ( -- addr )  source drop ;

variable (line-length)

\ Holds the length of the input line.
: #tib ( -- addr )  source nip (line-length) !  (line-length) ;

\ Has no effect: redefining a word never gives a warning.
variable warnings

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

\ Starts an interpreted loop. It must end on the same line.
: [begin] ( -- )  0 0 (open-loop) ; immediate

\ Repeats a `[begin]` loop if the flag is zero.
: [until] ( flag -- )  0= (repeat-if) ; immediate

\ Repeats a `[begin]` loop.
: [again] ( -- )  true (repeat-if) ; immediate

synonym [repeat] [again]

\ Leaves a `[begin]` loop if the flag is zero.
: [while] ( flag -- )  0= if (close-loop) (skip-loop) then ; immediate
