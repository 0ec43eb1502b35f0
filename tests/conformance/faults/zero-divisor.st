\ An uncaught fault names each running word, innermost first.
\ status: 1
\ error: division by zero (throw -10)
\ error: in inner at zero-divisor.st:6
\ error: in outer at zero-divisor.st:7
: inner 1 swap / ;
: outer 0 inner . ;
outer
