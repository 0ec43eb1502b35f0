\ A wrong token that was caught says nothing about a later wrong address, although both throw -9.
\ status: 1
\ error: invalid memory address
: wrong-token  0 execute ;
: wrong-address  0 @ ;
' wrong-token catch .  \ expect: -9
wrong-address
