\ A filter: prints the most frequent words of standard input.
\
\     ttc run examples/word-frequency.st < README.md

5 constant most-shown
1024 constant buckets

begin-structure /entry
    field: next
    field: uses
    2field: text
end-structure

create table  buckets cells allot  table buckets cells erase

: bucket ( addr u -- addr )  0 -rot bounds ?do 31 * i c@ + loop  buckets mod cells table + ;

: new-entry ( addr u bucket -- entry )
    /entry allocate throw { bucket entry }
    save-mem entry text 2!  0 entry uses !
    bucket @ entry next !  entry bucket !  entry ;

: entry ( addr u -- entry )
    2dup bucket { addr u bucket }
    bucket begin  @ dup while  dup text 2@ addr u str= if exit then  repeat
    drop addr u bucket new-entry ;

\ Bytes above 127 count as letters, which keeps UTF-8 words whole.
: letter? ( char -- flag )  dup 127 >  swap toupper 'A' 'Z' 1+ within or ;

: lower-case ( addr u -- )  bounds ?do  i c@ 'A' 'Z' 1+ within if i c@ bl + i c! then  loop ;

: skip-while ( addr u letters? -- addr' u' )
    { wanted }  begin dup while  over c@ letter? wanted = while  1 /string  repeat then ;

: tally ( addr u -- )
    begin  false skip-while dup while
        over >r true skip-while  over r> tuck - entry uses 1 swap +!
    repeat 2drop ;

\ Ties go to the word that sorts first.
: before? ( entry1 entry2 -- flag )
    { a b }  a uses @ b uses @ = if a text 2@ b text 2@ str< else a uses @ b uses @ > then ;

: best ( -- entry | 0 )
    0 { best }
    buckets 0 do
        table i cells + begin  @ dup while
            best if dup best before? else dup uses @ then if dup to best then
        repeat drop
    loop best ;

: report ( -- )
    most-shown 0 do
        best dup 0= if drop leave then
        dup uses @ 6 .r space  dup text 2@ type cr  uses off
    loop ;

stdin slurp-fid  2dup lower-case  tally report

\ stdin: One fish, two fish;
\ stdin: red fish, blue fish. One red hat, one blue.
\ expect: 4 fish  3 one  2 blue  2 red  1 hat
