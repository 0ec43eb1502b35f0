\ Going through word lists, and defining into them.

: (visit) ( i*x xt nt -- j*x xt true )  swap dup >r execute r> true ;

\ Runs an execution token on the name token of each word in a list, newest first.
: map-wordlist ( i*x wid xt -- j*x )  ['] (visit) rot traverse-wordlist drop ;

synonym cs-wordlist table

\ Like `vocabulary`, for a word list in which case matters.
: cs-vocabulary ( "name" -- )  table create dup ,  latest name>string (name-wordlist)  does> @ (replace-first) ;

\ Runs the next word, which defines into this word list.
: in-wordlist ( i*x wid "word" -- j*x )  ' get-current >r  swap set-current catch  r> set-current throw ;

\ Runs the word after a vocabulary's name, and makes it define into that vocabulary.
: in ( i*x "vocabulary" "word" -- j*x )  ' also execute (first-wordlist) previous in-wordlist ;

: (collect-match) ( addr u n nt -- nt addr u n+1 | addr u n )
    { d: part n nt }  nt name>string part search nip nip if  nt part n 1+  else  part n  then ;

\ Lists the names that have a text in them, oldest first, from the first word list of the search order.
: mwords ( "text" -- )
    parse-name 0 (first-wordlist) ['] (collect-match) map-wordlist nip nip  cr 0 ?do .name loop ;

\ The size of gforth's table of names, as a power of two. Word lists here grow by themselves, so it has no effect.
10 value hashbits

\ Does nothing: gforth rebuilds its table of names here.
: hashdouble ( -- ) ;
