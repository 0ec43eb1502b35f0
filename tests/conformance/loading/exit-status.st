\ `(bye)` gives the exit status, and no `catch` stops it.
\ status: 3
: leave-now 1 . 3 (bye) ;
' leave-now catch 2 .  \ expect: 1
