\ A word made by `create` and `does>` gets its own data.
: array create cells allot does> swap cells + ; 4 array a 7 2 a ! 2 a @ .
\ expect: 7
