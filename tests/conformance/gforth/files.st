\ Whole files as strings, lines and fields.
\ not gforth: these words are newer than 0.7.3.
variable text  variable lines
: show ( addr u -- )  '[' emit type ']' emit space ;
: write ( addr u -- )  s" data.txt" w/o create-file throw dup >r write-file throw r> close-file throw ;
: opened ( -- fid )  s" data.txt" r/o open-file throw ;
: field. ( addr u field line -- )  0 .r ':' emit 0 .r show ;
: .length ( addr u -- )  . drop ;
s" ab" write  s" data.txt" text $slurp-file  s" data.txt" text $+slurp-file  text $@ show  \ expect: [abab]
opened dup text $slurp close-file . opened dup text $+slurp close-file . text $@ show  \ expect: 0 0 [abab]
s\" one\n\nthree\n" write  s" data.txt" lines $[]slurp-file  lines ' show $[]map  \ expect: [one] [] [three]
768 text $!len text $@ 'x' fill  10 text @ cell+ 256 + c!  text $@ write  opened dup lines $[]slurp close-file . lines ' .length $[]map  \ expect: 0 256 511
s\" a,\"b,\"\"c\"\"\",d\n1,,3\n" write  s" data.txt" ' field. read-csv  \ expect: 1:0[a] 1:1[b,"c"] 1:2[d] 2:0[1] 2:1[] 2:2[3]
s\" a;'b;''c'" write  ';' to csv-separator  39 to csv-quote  s" data.txt" ' field. read-csv  s" it's" .quoted-csv space  \ expect: 1:0[a] 1:1[b;'c] 'it''s'
s" a/b/c" $1FF mkdir-parents .  s" a/b/c" open-dir . close-dir .  \ expect: 0 0 0
