\ A word that has a `try` may use helpers around it, and words that leave early inside it.
: push r> swap >r >r ;
: around 5 push try 1 . 0 restore endtry . r> . ;
around  \ expect: 1 0 5
: early dup if rdrop then ;
: inner 1 early 0 . ;
: inside try inner . 0 restore endtry . ;
inside  \ expect: 1 0
: scaled r> swap { n } n 2* >r >r ;
: keeps { a } 4 scaled try a . 0 restore endtry . r> . a . ;
9 keeps  \ expect: 9 0 8 9
