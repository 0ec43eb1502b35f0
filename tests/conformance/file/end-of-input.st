\ `accept` drops what does not fit, gives 0 at the end of input, and ends a program that asks again.
\ not gforth: it rings the bell, and ends the program at once
\ stdin: abcdefghijklmnopqrstuvwxyz
\ stdin: abc
: ask begin pad 3 accept . again ;
ask  \ expect: abc 3 abc 3 0
