\ Files of comma-separated values.

\ The character between fields. It is a value.
44 value csv-separator

\ The character around a field that holds separators, line ends, or itself twice. It is a value.
34 value csv-quote

\ Prints a text as a field in quotes.
: .quoted-csv ( addr u -- )
    csv-quote emit  bounds ?do  i c@ csv-quote = if csv-quote emit then  i c@ emit  loop  csv-quote emit ;

: (line-end?) ( char -- flag )  dup #lf = swap #cr = or ;

\ Decodes the first field of a text in place, and gives the text from the character that ended it, and the field.
: (csv-field) ( addr u -- addr' u' addr2 u2 )
    over dup 2over csv-quote (starts?) dup { start end quoting quoted }  quoting if 1 /string then
    begin dup while
        over c@  dup csv-separator = over (line-end?) or quoted 0= and if  drop start end over - exit  then
        { char }  1 /string
        char csv-quote = quoting and if
            quoted if  2dup char (starts?) dup if >r 1 /string r> else false to quoted then  else  true  then
        else true then
        if  char end c!  end 1+ to end  then
    repeat  start end over - ;

: (skip-line-end) ( addr u -- addr' u' )  2dup #cr (starts?) negate /string  2dup #lf (starts?) negate /string ;

: (csv-records) ( i*x addr u xt -- j*x )
    0 1 { d: rest xt field line }
    begin rest nip field or while
        rest (csv-field) 2swap to rest  field line xt execute
        rest csv-separator (starts?) if  rest 1 /string  field 1+  else  rest (skip-line-end)  line 1+ to line  0  then
        to field  to rest
    repeat ;

\ Runs an execution token ( addr u field line -- ) on each field of the file with this name. Fields count from 0,
\ and lines from 1.
: read-csv ( i*x addr u xt -- j*x )
    { xt }  slurp-file over { text }  xt ['] (csv-records) catch  text free throw  throw ;
