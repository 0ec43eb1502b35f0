\ Output that is caught in strings.
\ not gforth: these words are newer than 0.7.3.
\ error: aside
variable text
: show ( addr u -- )  '[' emit type ']' emit space ;
: hello ( n -- )  ." hi" . 'x' emit ;
: nested ( -- )  ." <" 2 ['] hello >string-execute 2dup type type ." >" ;
: failing ( -- )  ." lost" 7 throw ;
: aside ( -- )  ." a" [: ." aside" ;] stderr outfile-execute ." b" ;
: lines ( -- )  ." a" cr 1.5e f. ;
1 ' hello >string-execute 2dup show drop free .  ' noop >string-execute dup . drop free .  \ expect: [hi1 x] 0 0 0
s" =" text $!  3 ' hello text $exec  text $@ show  ' nested $tmp show  \ expect: [=hi3 x] [<hi2 xhi2 x>]
4 ' hello $tmp  5 ' hello $tmp  show show  ' aside $tmp show  ' lines $tmp nip .  \ expect: [hi5 x] [hi4 x] [ab] 6
' failing ' >string-execute catch . drop ." restored"  \ expect: 7 restored
