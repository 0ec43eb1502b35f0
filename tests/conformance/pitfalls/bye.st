\ Nothing after a top-level `bye` is read.
: main 1 . bye ; main junk
\ expect: 1
