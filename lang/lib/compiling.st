\ Words that extend the compiler, built on those of the loader.

synonym endif then

synonym ;s exit

\ Like `?dup if`.
: ?dup-if ( -- orig )  postpone ?dup postpone if ; immediate compile-only

\ Like `?dup 0= if`.
: ?dup-0=-if ( -- orig )  postpone ?dup postpone 0= postpone if ; immediate compile-only

\ Compiles a return that is taken if a flag is true.
: ?exit ( -- )  postpone if postpone exit postpone then ; immediate compile-only

\ Compiles a `leave` that is taken if a flag is true.
: ?leave ( -- )  postpone if postpone leave postpone then ; immediate compile-only

\ Compiles the limit of the innermost counted loop less its index.
: delta-i ( -- )  postpone i' postpone i postpone - ; immediate compile-only

\ Turns a number of items and their size into what `mem+do` and `mem-do` take after an address.
: array>mem ( n size -- bytes size )  tuck * swap ;

\ Compiles `execute` and a return.
: execute-exit ( -- )  postpone (tail) postpone execute postpone exit ; immediate compile-only

\ Starts code, up to `then`, that runs only the first time that it is reached.
: once ( -- orig )
    cell allocate throw dup on  postpone false lit, postpone !@ postpone if ; immediate compile-only

\ Does nothing, and compiles nothing.
: [noop] ( -- ) ; immediate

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

\ Compiles a cell.
: lit, ( x -- )  postpone literal ;

\ Compiles a pair of cells.
: 2lit, ( a b -- )  postpone 2literal ;

\ Compiles a float.
: flit, ( F: r -- )  postpone fliteral ;

\ Compiles a copy of a string.
: slit, ( addr u -- )  postpone sliteral ;

\ Compiles the control character of the next name's first letter, or gives it.
: ctrl ( "letter" -- char )  char toupper $40 xor  state @ if postpone literal then ; immediate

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

\ Compiles code that sets a deferred word back to what it runs now.
: preserve ( "name" -- )  ' dup defer@ lit, lit, postpone defer! ; immediate compile-only

\ Runs xt3 while the deferred word xt2 runs xt1.
: wrap-xt ( i*x xt1 xt2 xt3 -- j*x )
    { deferred xt }  deferred defer@ { old }  deferred defer!  xt catch  old deferred defer!  throw ;

synonym lastxt latestxt

synonym parse-word parse-name

\ Like `parse`, but skips leading delimiters.
: sword ( char "text" -- addr u )  dup >r source >in @ /string tuck r> skip nip - >in +! parse ;

\ Like `parse`, with a string as the delimiter.
: string-parse ( addr1 u1 "text" -- addr2 u2 )
    { d: delimiter }  source >in @ safe/string  2dup delimiter search
    if  nip -  dup delimiter nip +  else  2drop dup  then  >in +! ;

\ Skips the rest of the file.
: \\\ ( -- )  begin  source nip >in !  refill 0= until ; immediate

\ True if the next name is that of a word.
: defined ( "name" -- flag )  parse-name find-name 0<> ;

\ Looks a name up, and gives its execution token and 1 if it is immediate or else -1; or gives 0.
: sfind ( addr u -- xt 1 | xt -1 | 0 )
    find-name dup if  name>compile ['] execute = if 1 else -1 then  then ;

\ The execution token that a name runs when it is interpreted.
: name>int ( nt -- xt )  dup name>interpret dup if nip else drop name>compile drop then ;

synonym name?int name>int

synonym name>comp name>compile

synonym xt>name >name

\ False: no word is marked for removal.
: obsolete? ( nt -- flag )  drop false ;

\ The name token of the next name, which must be that of a word.
: (') ( "name" -- nt )  >in @ ' drop >in ! parse-name find-name ;

\ What compiling the next name does: running xt on x.
: comp' ( "name" -- x xt )  (') name>compile ;

\ Compiles the result of `comp'`.
: [comp'] ( "name" -- )  comp' postpone 2literal ; immediate compile-only

\ Compiles what `postpone` would, given the result of `comp'`.
: postpone, ( x xt -- )  swap postpone literal compile, ;

\ Interprets the rest of the input line.
: interpret ( i*x -- j*x )  source >in @ /string  source nip >in !  evaluate ;

\ The address of the input line.
: tib ( -- addr )  source drop ;

variable (line-length)

\ Holds the length of the input line.
: #tib ( -- addr )  source nip (line-length) !  (line-length) ;

-1 value (warnings)

\ Holds a flag that only programs heed: redefining a word never gives a warning. It is true at the start.
: warnings ( -- addr )  ['] (warnings) >body ;

\ True: the source always comes from files or the command line.
-1 constant script?
