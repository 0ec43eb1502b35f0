\ Asking whether a compiling word exists does not make deferred words run while loading, when there is no clock.
: counted ( addr u -- c-addr )  dup pad c!  pad char+ swap move  pad ;
s" create" counted find nip .  \ expect: -1
s" no-such-word" counted FIND NIP .  \ expect: 0
: known ( "name" -- n )  bl word find swap drop ;
known if .  known evaluate .  known no-such-word .  \ expect: 1 -1 0

\ Only the real words discard the token.
: one 1 ;
: with-local { nip -- }  c" one" find nip 2drop execute . ;
9 with-local  \ expect: 1
: nip  drop execute . ;
s" one" counted find nip  \ expect: 1

defer job
:noname  utime d0> . ; is job
: main  job  ['] job catch . ;
main  \ expect: -1 -1 0
