\ Division with a stated rounding.
\ not gforth: these words are newer than 0.7.3.
create divisor staged/-size allot
: refused ( n xt -- )  divisor swap catch . 2drop ;
-7 2 /f . -7 2 modf . 7 -2 /modf . . -7 3 2 */f . -7 3 2 */modf . .  \ expect: -4 1 -4 -1 -11 -11 1
-7 2 /s . -7 2 mods . 7 -2 /mods . . -7 3 2 */s . -7 3 2 */mods . .  \ expect: -3 -1 -3 1 -10 -10 -1
-1 2 u/ . -1 10 umod . -2 -1 u/mod . . -1 6 12 u*/ . -1 6 7 u*/mod u. .  \ expect: 9223372036854775807 5 0 -2 9223372036854775807 15811494920322472812 6
#-7. 2 du/mod . . #7. 2 du/mod . . #-8. 2 du/mod . . 0 1 4 du/mod . .  \ expect: -4 1 3 1 -4 0 4611686018427387904 0
7 divisor /f-stage1m  divisor staged/-divisor ?  -20 divisor /f-stage2m . -20 divisor modf-stage2m . 20 divisor /modf-stage2m . .  \ expect: 7 -3 1 2 6
7 divisor u/-stage1m  -20 divisor u/-stage2m . -20 divisor umod-stage2m . 20 divisor u/mod-stage2m . .  \ expect: 2635249153387078799 3 2 6
0 ' /f-stage1m refused  1 ' u/-stage1m refused  \ expect: -24 -24
