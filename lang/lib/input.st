\ Keys and lines from standard input.

\ The file that `key` and `accept` read.
0 value infile-id

\ Runs an execution token with `key` and `accept` reading from a file.
: infile-execute ( i*x xt fid -- j*x )  infile-id >r to infile-id catch r> to infile-id throw ;

\ Reads one byte from a file, or gives `#eof` at its end.
: key-file ( fid -- char )  (key) dup 0< if drop #eof then ;

\ Reads one byte, without echo and without waiting for a whole line. Gives `#eof` at the end of input.
: key ( -- char )  infile-id key-file ;

\ True if `key` would not wait.
: key? ( -- flag )  infile-id key?-file ;

variable (overflow)

: (read-overflow) ( -- u )  (overflow) cell infile-id read-line throw drop ;

\ Drops the rest of a line that has filled a buffer, and the start of a UTF-8 character that did not fit.
: (cut-line) ( addr u -- u' )
    (read-overflow) dup >r if  (overflow) c@ (continuation?) if -trailing-garbage then  then nip
    r> begin cell = while (read-overflow) repeat ;

\ True once `accept` has reported the end of input.
variable (input-ended)

\ Reads a line, and keeps as many whole characters of it as fit in u bytes. Input that is not from a terminal is echoed. At the end of input
\ it gives 0; a program that asks again is ended, because it would wait for ever.
: accept ( addr u -- length )
    { addr room }
    addr room infile-id read-line throw
    0= dup (input-ended) @ and if bye then  (input-ended) !
    dup room = if addr swap (cut-line) then
    infile-id (terminal) or 0= if  addr over type space  then ;

\ Holds the length of the line that `expect` read.
variable span

\ Like `accept`, but stores the length in `span`.
: expect ( addr u -- )  accept span ! ;
