\ Name tokens, and forgetting. The values follow from the standard's descriptions.
\ not gforth: version 0.7.3 lacks them
\ source only: the checks look names up
wordlist constant list
list set-current : one 1 ; : two 2 ; : three 3 ; immediate forth-wordlist set-current
: show name>string type space true ;
: first-only name>string type space false ;
: named list >order find-name previous ;
' show list traverse-wordlist ' first-only list traverse-wordlist  \ expect: three two one three
s" one" named name>interpret execute .  \ expect: 1
: t [ s" two" named name>compile execute s" three" named name>compile execute ] literal ; t . .  \ expect: 3 2
: x 1 ; : x 2 ; : y ; forget x x . [defined] y .  \ expect: 1 0
variable passes
: again? 1 passes +! passes @ 2 < if restore-input . else 0 ?do drop loop then ;
save-input passes ? passes @ 0= [if] again? [then]  \ expect: 0 0 1
