\ `type` and `emit` are deferred, also for what was compiled before they are changed.
\ not gforth: 0.7.3 has no deferred `cr`
: greet  ." hi" 33 emit ;
: warm  100000 0 do  pad 0 type  loop ;  warm
variable typed  variable emitted
: counting-type  dup typed +!  defers type ;
: shouting  1 emitted +!  toupper [ action-of emit compile, ] ;
: both  ." a"  ['] counting-type is type  ." bc" ;
action-of type constant plain
: bar  ." |" ;
both both space typed ?  \ expect: abcabc 5
typed off greet cr typed ?  \ expect: hi! 3
typed off ." top" space typed ?  \ expect: top 3
plain is type  typed off greet space typed ?  \ expect: hi! 0
' shouting is emit  'x' emit  ' (emit) is emit  space emitted ?  \ expect: X 1
' bar is cr  1 . cr 2 .  ' (type) is type  3 .  \ expect: 1 |2 3
