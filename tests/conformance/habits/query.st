\ `query` makes a line of standard input the current one.
\ source only: it uses the input source
\ not gforth: it abandons the file
\ stdin: first 3 4 + .
\ stdin: 10 20
: ask  query parse-name type space ;
ask 0 .
: sum  query interpret + . ;
sum
' query catch .  \ expect: first 7 30 -39
