\ After `refill` has failed, nothing is left of the last line.
\ source only: it reads the source
\ expect: 0 0

: ask ( -- )  refill .  source nip >in @ - . ;
ask 7 .
