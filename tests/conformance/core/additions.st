\ Words of Forth-2012 and of later versions of gforth, with values from their descriptions.
\ not gforth: version 0.7.3 lacks them
16 buffer: area
1. 2value wide  1e fvalue real  1 value count-so-far
: set-both to wide to real ;
synonym copy dup  synonym when if
: t1 when 1 else 2 then ;
: t2 1 2 3 3 n>r 9 nr> ;
: t3 [: 2 * ;] execute [: [: 1+ ;] execute ;] execute ;
: t4 s\" \m\z\x41" bounds do i c@ . loop ;
: t5 begin [ cs-drop ] 5 ;
create halves 1 w, 2 w, 3 l,
7 area cell+ ! area cell+ ? area aligned area = .  \ expect: 7 -1
wide d. real f. 2. 3e set-both wide d. real f. 4 +to count-so-far count-so-far .  \ expect: 1 1. 2 3. 5
1 copy . . 0 t1 .  \ expect: 1 1 2
t2 . . . . .  \ expect: 3 3 2 1 9
5 t3 . t4 t5 .  \ expect: 11 13 10 0 65 5
12 0 <# #s s" ab" holds s" " holds #> type cr  \ expect: ab12
1 2 3 third . . . . 1 2 3 4 fourth . clearstack  \ expect: 1 3 2 1 1
-1 1 umax . -8 1 arshift . 16 cell- . 16 2 th .  \ expect: -1 -4 8 32
halves 2 + uw@ . halves 4 + ul@ . halves c@+ . halves - .  \ expect: 2 3 1 1
s" abc" s" bc" string-suffix? . s" c" s" bc" string-suffix? .  \ expect: -1 0
1e 2e 3e f-rot f. f. f. 0e -0e 0e f~ .  \ expect: 2. 1. 3. 0
1 set-precision 123e fe. 15 set-precision emit? . pause  \ expect: 100.E0 -1
