\ `abort"` works outside a definition.
\ not gforth: in 0.7.3 it can only be compiled
\ status: 1
\ error: too late
0 abort" no" 1 .  \ expect: 1
2 abort" too late" 3 .
