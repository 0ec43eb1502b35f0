\ A word that is spliced into its caller is still in the backtrace.
\ not gforth: its backtraces differ
\ status: 1
\ error: backtrace.st:6
\ error: backtrace.st:7
: ?divide dup 0< if rdrop exit then / ;
: ratio ?divide . ;
1 0 ratio
