\ A number is read in the base that the words before it leave.
: binary 2 base ! ; binary 101 decimal .
\ expect: 5
