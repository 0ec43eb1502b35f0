\ Output keeps its order across definitions.
1 . : t 2 . ; t variable v 3 v ! v ?
\ expect: 1 2 3
