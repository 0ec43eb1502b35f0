\ The Search-Order word set, built on `get-order` and `set-order`.

\ Puts a word list first in the search order.
: >order ( wid -- )  >r get-order r> swap 1+ set-order ;

: (first-wordlist) ( -- wid )  get-order dup 0= if -50 throw then  over >r 0 do drop loop r> ;

: (replace-first) ( wid -- )  >r get-order dup 0= if 1+ else nip then r> swap set-order ;

\ Repeats the first word list of the search order.
: also ( -- )  (first-wordlist) >order ;

\ Removes the first word list from the search order.
: previous ( -- )  get-order dup 2 < if -50 throw then  nip 1- set-order ;

\ Sets the smallest search order, which has just the words to build another.
: only ( -- )  -1 set-order ;

\ Leaves only the first word list in the search order.
: seal ( -- )  (first-wordlist) 1 set-order ;

\ Makes the first word list of the search order the one that takes new words.
: definitions ( -- )  (first-wordlist) set-current ;

\ Replaces the first word list of the search order by the main one.
: forth ( -- )  forth-wordlist (replace-first) ;

\ Replaces the first word list of the search order by the one that `only` leaves.
: root ( -- )  (root-wordlist) (replace-first) ;

\ A list on the heap, where no marker can remove it. A node holds a link, a word list and its name.
variable (vocabularies)

: (name-wordlist) ( wid addr u -- )
    4 cells allocate throw { node }
    save-mem node 2 th 2!  node cell+ !  (vocabularies) @ node !  node (vocabularies) ! ;

\ Defines a word that replaces the first word list of the search order by a new one.
: vocabulary ( "name" -- )
    wordlist create dup ,  latest name>string (name-wordlist)
    does> @ (replace-first) ;

\ Prints the name of a word list.
: .voc ( wid -- )
    dup forth-wordlist = if drop ." Forth " exit then
    dup (root-wordlist) = if drop ." Root " exit then
    (vocabularies) begin @ dup while
        2dup cell+ @ = if nip 2 th 2@ type space exit then
    repeat 2drop ." ??? " ;

\ Prints the search order, first word list first, and then the one that takes new words.
: order ( -- )  get-order 0 ?do .voc loop  4 spaces get-current .voc ;

\ Prints the names of the vocabularies.
: vocs ( -- )  (vocabularies) begin @ dup while dup cell+ @ .voc repeat drop  ." Root Forth " ;

\ Prints a word's name and a space.
: id. ( nt -- )  name>string type space ;

synonym .name id.

synonym .id id.

\ Prints the names in a word list.
: wordlist-words ( wid -- )  >order words previous ;

synonym vlist words

\ The name token of an execution token's word, and whether it has one.
: look ( xt -- nt flag )  >name dup 0<> ;

\ The data field that all words without data share.
variable (no-body)

: (any-body) ( xt -- addr )  >body dup 0= if drop (no-body) then ;
