\ Ways to define words, beyond `create` and `does>`.

\ Defines a word that runs the first execution token when interpreted, and the second when compiled.
: interpret/compile: ( xt1 xt2 "name" -- )
    create immediate , ,  does> state @ 0= if cell+ then perform ;

: (latest-actions) ( -- addr )  latestxt >body ;

\ Like `create`, for a word whose two actions follow. Each gets the address of the data that comes next.
: create-interpret/compile ( "name" -- )
    create immediate ['] noop dup , ,
    does> dup 2 cells + swap  state @ 0= if cell+ then perform ;

\ Starts what the word made by `create-interpret/compile` does when interpreted.
: interpretation> ( -- )  postpone [: ; immediate compile-only

\ Ends what `interpretation>` began.
: <interpretation ( -- )
    postpone ;] postpone (latest-actions) postpone cell+ postpone ! ; immediate compile-only

synonym compilation> interpretation>

\ Ends what `compilation>` began: the action of the word when it is compiled.
: <compilation ( -- )  postpone ;] postpone (latest-actions) postpone ! ; immediate compile-only

: (create-constants) ( i*x cells floats "name" -- ) ( F: j*r -- )
    { n m }  create n , m ,
    n 0 ?do  n i - 1- roll ,  loop
    m floats (take) m 0 ?do  dup m i - 1- floats + f!  loop drop ;

: (constants) ( addr -- i*x ) ( F: -- j*r )
    dup 2@ { addr m n }
    n 0 ?do  addr i 2 + th @  loop
    m 0 ?do  addr n 2 + th i floats + f@  loop ;

\ Like `create … does>`, but the new word starts by pushing the n cells and m floats that its maker took.
: const-does> ( i*x n m "name" -- ) ( F: j*r -- )
    postpone (create-constants) postpone does> postpone (constants) ; immediate compile-only

\ Starts a word whose source, up to `;inline`, is code that compiles its body.
: inline: ( "name" -- addr u xt )  parse-name save-mem :noname ;

\ Ends what `inline:` began.
: ;inline ( addr u xt -- )
    postpone ;  { name len xt }  name len nextname  name free throw  : xt execute postpone ; ; immediate compile-only

\ Discards a better way to compile the latest word: the optimiser inlines words for itself.
: set-optimizer ( xt -- )  drop ;

\ Does nothing: `addr` works on every value.
: addressable: ( -- ) ;
