\ A deferred word that was never set says so.
\ status: 1
\ error: deferred word that is not set
\ not gforth: it only warns
defer later
later
