\ Standard error is apart from standard output, and `quit` ends the program with status 0.
\ not gforth: `quit` goes on to read commands
\ error: direct
\ error: redirected
: finish 2 . >stderr ." redirected" quit ;
1 . s" direct" stderr write-line . finish 3 .  \ expect: 1 0 2
