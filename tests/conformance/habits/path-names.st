\ The whole names of files.
\ source only: it writes its files while it loads
\ not gforth: 0.7.3 lacks these words
s" shelf" $1ff =mkdir throw  s" shelf/a" w/o create-file throw close-file throw  fpath+ shelf/
s" a" file>fpath type space  s" a" fpath file>path type space  \ expect: shelf/a shelf/a
s" /a" absolute-file? .  s" ./a" absolute-file? .  s" a/b" absolute-file? .  \ expect: -1 -1 0
s" list" w/o create-file throw constant list-file
' .included list-file outfile-execute  list-file close-file throw
s" list" slurp-file s" path-names.st" search . 2drop  \ expect: -1
