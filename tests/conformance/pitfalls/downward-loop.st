\ A downward `+loop` includes its limit.
: t -6 6 do i . -4 +loop ; t
\ expect: 6 2 -2 -6
