\ `<` is not a subtraction, which would overflow.
1 63 lshift constant lo lo 5 < .
\ expect: -1
