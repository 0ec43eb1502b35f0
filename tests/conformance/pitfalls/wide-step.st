\ The step of `+loop` is a whole cell.
: t 30000000000 0 do i . 12000000000 +loop ; t
\ expect: 0 12000000000 24000000000
