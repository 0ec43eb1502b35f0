\ The literals that the newest gforth recognizes.
\ not gforth: 0.7.3 has no recognizers

"a b\n" nip .  "" nip .  "x\"y z" type space  \ expect: 4 0 x"y z
: strings  "xy" type "a
                        b" nip . ;
strings  \ expect: xy6

0 value v  defer d
5 ->v  2 +>v  v .  `negate =>d  3 d .  @>d ' negate = .  \ expect: 7 -3 -1
: accesses {: x xt: f :}  1 ->v  x +>v  4 ->x  `1+ =>f  x f .  v .  @>f `1+ = . ;
10 `dup accesses  \ expect: 5 11 -1

create cells-of 1 , 2 ,
: second <cells-of+8> @ ;
<cells-of> @ . second . <v> @ .  \ expect: 1 2 11

vocabulary shapes  also shapes definitions  : sides 4 ;  previous definitions
shapes:sides .  3 forth:dup . .  ' shapes:sides execute .  \ expect: 4 3 3 4

: unset ${NO_SUCH_VARIABLE_AT_ALL} nip ;

\ Each can be postponed.
: macro  ]] "ab c" type space 9 ->v `dup [[  postpone 7 ; immediate
: user  macro swap execute . . v . ;
user unset .  \ expect: ab c 7 7 9 0
