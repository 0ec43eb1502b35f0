\ The escapes that the newest gforth adds.
\ not gforth: 0.7.3 has no \u, and drops the backslash of an unknown escape

: bytes ( addr u -- )  hex bounds ?do i c@ . loop decimal ;
s\" \u00e9" bytes  \ expect: C3 A9
s\" \U0001F600" bytes  \ expect: F0 9F 98 80
s\" \ud83d\ude00" bytes  \ expect: F0 9F 98 80
s\" \ud83dx" bytes  \ expect: ED A0 BD 78
s\" \u41-\u00e9a" bytes  \ expect: 41 2D C3 A9 61
s\" \d\Q\8" bytes  \ expect: 5C 64 51 38
