\ The forms of numbers in source text, and reading them from strings.
: binary 2 base ! ;
: digits ( addr u -- ) 0 0 2swap >number . drop d. ;
: parsed ( addr u -- ) s>number? if d. dpl ? else 2drop ." no " then ;
: counted ( addr u -- c-addr ) pad place pad ;
$1F . $-1f . #19 . #-19 . %101 . &31 . 0x1F . -$10 .  \ expect: 31 -31 19 -19 5 31 31 -16
'a' . 'a . ''' .  \ expect: 97 97 39
12. d. -1.5 d. 18446744073709551616. d. $10. d.  \ expect: 12 -15 18446744073709551616 16
18446744073709551615 . -9223372036854775808 .  \ expect: -1 -9223372036854775808
1e f. 1.5e0 f. -2E-1 f. +3e+2 f.  \ expect: 1. 1.5 -0.2 300.
binary 101 decimal . hex ff 1e decimal . .  \ expect: 5 30 255
36 base ! zz decimal .  \ expect: 1295
s" 123x" digits s" " digits s" -1" digits s" 340282366920938463463374607431768211455" digits  \ expect: 1 123 0 0 2 0 0 -1
16 base ! s" fFg" 0 0 2swap >number decimal . drop d.  \ expect: 1 255
5 0 s" 12" >number 2drop d.  \ expect: 512
0 0 s" x42y" drop convert c@ emit space d.  \ expect: y 42
s" 12" parsed s" -12" parsed s" 1.25" parsed s" $ff" parsed s" -$f" parsed s" $-f" parsed  \ expect: 12 -1 -12 -1 125 2 255 -1 -15 -1 -15 -1
s" %11" parsed s" #9" parsed s" &9" parsed s" 0x10" parsed s" 'a" parsed s" 'a'" parsed  \ expect: 3 -1 9 -1 9 -1 16 -1 97 -1 97 -1
s" .5" parsed s" 1x" parsed s" -" parsed s" " parsed s" $" parsed s" 1 " parsed s" 'ab" parsed  \ expect: no no no no no no no
s" 42" s>number d. s" 42" s>unumber? . d.  \ expect: 42 -1 42
s" 42" snumber? . . s" 4.2" snumber? . d. s" x" snumber? .  \ expect: -1 42 2 42 0
s" 42" counted number? . . s" x" counted number? . drop s" 42" counted number d.  \ expect: -1 42 0 42
'7' digit? . . 'a' digit? . '/' digit? . ':' digit? .  \ expect: -1 7 0 0 0
