\ The File-Access word set, where it is more than a host call.

\ The file id of standard input.
0 constant stdin

\ The file id of standard output.
1 constant stdout

\ The file id of standard error.
2 constant stderr

\ The access method for reading.
0 constant r/o

\ The access method for reading and writing.
2 constant r/w

\ The access method for writing.
4 constant w/o

\ Marks an access method as binary, which changes nothing.
: bin ( method -- method' )  1 or ;

\ Opens a file that exists.
: open-file ( addr u method -- fid ior )  7 and (open) ;

\ Opens a new file, or empties the one of that name.
: create-file ( addr u method -- fid ior )  8 or (open) ;

synonym close-dir close-file

\ Writes a string and a line end.
: write-line ( addr u fid -- ior )  dup >r write-file dup 0= if drop #lf r@ emit-file then rdrop ;

variable (outgoing)

\ Writes one byte.
: emit-file ( char fid -- ior )  swap (outgoing) c!  (outgoing) 1 rot write-file ;

\ The offset of the next byte to be read or written.
: file-position ( fid -- ud ior )  0 1 rot (seek) 0 swap ;

\ An offset that does not fit in a cell becomes one that the system refuses.
: (offset) ( ud -- n )  0<> or ;

\ Moves to an offset from the start.
: reposition-file ( ud fid -- ior )  >r (offset) 0 r> (seek) nip ;

\ The bytes in a file.
: file-size ( fid -- ud ior )
    { fid }
    fid file-position dup if exit then drop
    0 2 fid (seek) 2swap fid reposition-file  over if drop else nip then  0 swap ;

\ Cuts or extends a file to ud bytes.
: resize-file ( ud fid -- ior )  >r (offset) r> (truncate) ;

\ Reads the rest of a file into a new block on the heap.
: slurp-fid ( fid -- addr u )
    0 0 4096 { fid addr used room }
    begin
        addr room resize throw to addr
        addr used + room used - fid read-file throw used + to used
    used room = while  room 2* to room  repeat
    addr used resize throw used ;

\ Throws the ior of an operation on a named file, with the name in the message.
: (file-throw) ( addr u ior -- )
    dup 0= if drop 2drop exit then
    >r  r@ -514 = if s" no such file: " else s" cannot read " then  2swap s+ r@ (explain)  r> throw ;

\ Reads a whole file into a new block on the heap.
: slurp-file ( addr1 u1 -- addr2 u2 )
    2dup r/o open-file swap >r (file-throw)
    r@ ['] slurp-fid catch  r> close-file drop  throw ;

\ Matches a character against what follows the `[` of a pattern, and gives the pattern after the `]`.
: (in-set?) ( addr u char -- addr' u' flag )
    { char }
    2dup '!' (starts?) dup { found } if 1 /string then  found { negated }
    begin
        over c@ { low }
        dup 3 > if over 1+ c@ '-' = third 2 + c@ ']' <> and else false then if 2 /string then
        char low fourth c@ 1+ within if negated 0= to found then
        1 /string  2dup ']' (starts?) over 0<= or
    until  dup 0> if 1 /string found else false then ;

\ Matches a character against the first item of a pattern, and gives the rest of the pattern.
: (item-matches?) ( addr u char -- addr' u' flag )
    { char }
    over c@ { item }  1 /string
    item '[' = over 0> and if char (in-set?) else item '?' = item char = or then ;

\ True if a name matches a pattern in which `*`, `?` and `[a-z]` have the meanings that they have in a shell.
: filename-match ( addr1 u1 addr2 u2 -- flag )
    { name len pattern size }
    size 0<= if len 0= exit then
    pattern c@ '*' = if
        len 1+ 0 do  name len i /string pattern size 1 /string recurse if true unloop exit then  loop
        false exit
    then
    len 0= if false exit then
    name len 1 /string  pattern size name c@ (item-matches?) if recurse else 2drop 2drop false then ;
