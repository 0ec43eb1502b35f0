\ The command supplies no host words, so calling one throws. An exported word is an ordinary one too.
\ not gforth: it has no embedder
\ source only: an image whose host word is missing is refused
host: sensor ( channel -- reading )
: square dup * ;  export square
3 square . 1 ' sensor catch . drop  \ expect: 9 -21
