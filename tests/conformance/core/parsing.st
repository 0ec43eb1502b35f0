\ Words that read the source.
\ source only: the checks parse while they run
: token bl word count type space ;
: until-comma ',' parse type space ;
: length parse-name nip . ;
: old-length parse-word nip . name nip . ;
: between '|' sword type space ;
: run s" :noname 5 ;" evaluate execute . ;
: found bl word find nip . ;
: inside s" source-id source nip" evaluate ;
: next-line refill . source type source nip >in ! ;
: define s" made" ['] create execute-parsing 6 , ;
token    hello until-comma a b, length abcd old-length ab abc between ||x|  \ expect: hello a b 4 2 3 x
char A . char word .  \ expect: 65 119
1 . source nip >in ! junk
2 .  \ expect: 1 2
run s" 1 2 +" evaluate . s" " evaluate  \ expect: 5 3
found dup found if found no-such-word  \ expect: -1 1 0
inside . . source-id 0<> .  \ expect: 20 -1 -1
source drop tib = . source nip #tib @ = .  \ expect: -1 -1
define made ?  \ expect: 6
.( shown) cr  \ expect: shown
s" dup" find-name name>string type space s" no-such-word" find-name .  \ expect: dup 0
3 s" dup" find-name name>int execute . .  \ expect: 3 3
4 s" dup" find-name name?int execute . .  \ expect: 4 4
s" if" find-name name>comp nip ' execute = .  \ expect: -1
s" dup" sfind . ' dup = . s" no-such-word" sfind .  \ expect: -1 -1 0
: mine ; latest name>string type space ' mine >name name>string type cr  \ expect: mine mine
: x 1 ; marker m : x 2 ; x . m x .  \ expect: 2 1
here marker m 100 allot variable gone m here = . found gone  \ expect: -1 0
defer d ' true <is> d d . : set [is] d ; ' false set d .  \ expect: -1 0
sourceline# . sourcefilename type cr  \ expect: 32 parsing.st
next-line
this line is data
\ expect: -1 this line is data
