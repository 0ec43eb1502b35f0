\ gforth's further ways to define words.
: dual-constant create-interpret/compile ,
    interpretation> @ <interpretation  compilation> @ 1+ postpone literal <compilation ;
5 dual-constant five
five .  \ expect: 5
: six five ;
: bundle 2 2 const-does> . . f. f. ;
1 2 3e 4e bundle four
: scaled create-field does> @ 10 * ;
struct cell% field first char% scaled second 2drop
' second >body body> ' second = .  \ expect: -1
script? 0<> .  \ expect: -1
get-current environment-wordlist set-current 7 constant lucky set-current
s" lucky" environment? . . also environment max-n previous .  \ expect: -1 7 9223372036854775807
: done ;
six . four second .  \ expect: 6 2 1 4. 3. 80
