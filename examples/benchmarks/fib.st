\ Fibonacci numbers by double recursion: little but calls.
\ after: fib.fs
main 20 fib .  \ expect: 10946
