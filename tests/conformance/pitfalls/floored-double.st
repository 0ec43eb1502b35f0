\ `fm/mod` rounds down.
11 s>d -4 fm/mod . .
\ expect: -3 -1
