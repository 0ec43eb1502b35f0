\ Reading standard input. `accept` echoes a line that does not come from a terminal.
\ stdin: first
\ stdin: second
\ stdin: xyé
\ stdin: third
\ stdin: last
create line 80 allot
line 80 accept .  \ expect: first 5
line 80 expect span ?  \ expect: second 6
key? stdin key?-file and . key emit ekey ekey>char . emit space xkey . key .  \ expect: -1 x-1 y 233 10
line 80 stdin read-line . . line swap type cr  \ expect: 0 -1 third
line 80 stdin read-file . . line 80 stdin read-line . . . stdin file-eof? . key . infile-id stdin = .  \ expect: 0 5 0 0 0 -1 4 -1
