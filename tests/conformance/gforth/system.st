\ The clock, random numbers and throws.
\ not gforth: these words are newer than 0.7.3.
\ error: warning: careful
: check ( flag -- )  warning" careful" ;
: spread ( -- )  0  1000 0 do  1 10 random lshift or  loop . ;
: fail ( -- )  5 fast-throw ;
ntime #2000000. ns ntime 2swap d- #2000000. d>= .  \ expect: -1
spread  7 seed! rnd rnd 7 seed! rnd rnd d= .  rnd rnd = .  \ expect: 1023 -1 0
' fail catch-nobt .  ' !!fixme!! catch 0<> .  0 check 1 check  \ expect: 5 -1
