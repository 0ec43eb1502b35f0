\ Cells that only another path needs are no underflow.
: t dup if rot then ; 0 t .
\ expect: 0
