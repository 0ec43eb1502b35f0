\ Constants, values, deferred words and defining words.
5 constant five  1 2 2constant pair  6 aconstant six
7 value seven  8 avalue eight
: set-seven to seven ;
defer action
: set-action is action ;
: current-action action-of action ;
: old-action what's action ;
' 1+ is action
: chained defers action 2* ;
: array create cells allot does> swap cells + ;
4 array a
: counter create 0 , does> dup @ 1 rot +! ;
counter tick
create plain 3 , does> @ 100 + ;
: maker create , does> @ create , does> @ negate ;
9 maker made  made grandchild
:noname 2 * ; constant doubler
: fact dup 1 > if dup 1- recurse * then ;
: fib recursive dup 1 > if dup 1- fib swap 2 - fib + then ;
' dup alias again-dup
s" named" nextname 11 constant
noname : 12 ; latestxt constant nameless
: newest 13 ; lastxt constant newest-xt
: x 1 ; : y x ; : x x 10 + ;
: swap 99 ;
variable vector
five . pair . . six . eight .  \ expect: 5 2 1 6 8
seven . 70 to seven seven . 71 set-seven seven .  \ expect: 7 70 71
1 action . ' negate set-action 1 action . current-action ' negate = . old-action ' negate = .  \ expect: 2 -1 -1 -1
1 chained .  \ expect: 4
' abs ' action defer! -3 action . ' action defer@ ' abs = . action-of action ' abs = .  \ expect: 3 -1 -1
7 2 a ! 2 a @ . 3 a 0 a - .  \ expect: 7 24
tick . tick . ' tick >body ?  \ expect: 0 1 2
plain . grandchild .  \ expect: 103 -9
4 doubler execute . doubler vector ! 5 vector perform .  \ expect: 8 10
10 fact . 10 fib .  \ expect: 3628800 55
1 again-dup . . named . nameless execute . newest-xt execute .  \ expect: 1 1 11 12 13
y . x .  \ expect: 1 11
swap . 3 4 max . 1 2 3 within .  \ expect: 99 4 0
