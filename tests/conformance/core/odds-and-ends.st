#! /usr/bin/env ttc
\ Words of gforth that belong to no other group.
warnings on  warnings ?  warnings off  \ expect: -1
auser head  0 head !
create nodes  head linked 5 a,  head linked 6 a,
create texts  s" ab" string, s" cde" longstring,
: marked if 1 exit unreachable else ahead assume-live then 2 exit then 3 ;
: rest-of-line interpret 100 + ;
defined dup . defined no-such-word .  \ expect: -1 0
rest-of-line 1 2 +
.  \ expect: 103
: done ;
head @ cell+ ? head @ @ cell+ ? head @ @ @ .  \ expect: 6 5 0
texts count type space texts 3 + dup cell+ swap @ type cr  \ expect: ab cde
1 marked . 0 marked .  \ expect: 1 2
here 8 dp +! here swap - . dictionary-end here u> .  \ expect: 8 -1
1 1 u= . 1 2 u<> . 1. 1. du= . 1. 1. du<> . ctrl c .  \ expect: -1 -1 -1 0 3
