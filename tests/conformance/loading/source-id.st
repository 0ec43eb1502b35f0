\ In a file, `source-id` is a file id, whose position is after the current line.
\ source only: it reads the source

: .size ( -- )  source-id file-size . 0 0 d> . ;
.size  \ expect: 0 -1

pad 80 source-id read-line . . . 5 .  \ expect: 0 -1 7 5
skipped

\ Moving the file moves the interpreter.
2variable again  variable rounds
: mark ( -- )  source-id file-position throw again 2! ;
: back ( -- )  rounds @ 3 < if again 2@ source-id reposition-file throw then ;
mark
1 rounds +!  rounds @ .  \ expect: 1 2 3
back

\ `include-file` keeps the id that it was given.
s" parts/own-id.fs" r/o open-file throw dup include-file  \ expect: -1
