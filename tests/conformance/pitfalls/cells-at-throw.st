\ Cells under a `catch` keep the values that they had at the `throw`.
: t 1- dup if recurse else 9 throw then ; 5 ' t catch . .
\ expect: 9 0
