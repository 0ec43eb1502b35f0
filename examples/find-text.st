\ A file tool: prints the lines of the named files that contain a text. The exit status is 1 if there are none,
\ and 2 after an error.
\
\     ttc run examples/find-text.st -- TEXT FILE...

2variable wanted
variable found
variable failed

: complain ( addr u -- )  stderr write-file throw ;

: next-line ( addr u -- addr' u' line length )
    2dup #lf scan  2swap 2 pick -  2swap dup if 1 /string then 2swap ;

: search-text ( name size addr u -- )
    2swap 0 { name size number }
    begin dup while
        next-line  number 1+ to number
        2dup wanted 2@ search nip nip if
            name size type ." :" number 0 .r ." :" type cr  found on
        else 2drop then
    repeat 2drop ;

: search-file ( name size -- )
    2dup r/o open-file if
        drop s" cannot open " complain complain newline complain  failed on exit
    then { file }
    file slurp-fid over >r search-text  r> free throw  file close-file throw ;

: main ( -- )
    argc @ 3 < if  s\" usage: find-text TEXT FILE...\n" complain  2 (bye)  then
    next-arg wanted 2!
    begin argc @ 1 > while  next-arg search-file  repeat
    failed @ if 2 else found @ 0= 1 and then (bye) ;

main

\ args: cat rhyme.txt
\ expect: rhyme.txt:1:The cat and the fiddle, rhyme.txt:3:The little dog laughed at the cat.
