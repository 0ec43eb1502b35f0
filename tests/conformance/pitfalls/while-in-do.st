\ `while` may leave a counted loop.
: t 9 0 do i 3 < while i . loop else unloop then ; t
\ expect: 0 1 2
