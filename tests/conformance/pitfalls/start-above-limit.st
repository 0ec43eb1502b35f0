\ `do` does not compare its start with its limit.
: t 2 9 do i . i 11 = if leave then loop ; t
\ expect: 9 10 11
