\ A field that is no deferred word refuses `is`.
\ not gforth: these words are newer than 0.7.3.
\ status: 1
\ error: `is` does not work on `count`
0 value: count drop
: set ( xt addr -- )  is count ;
