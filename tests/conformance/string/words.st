\ The String word set, and gforth's words for strings.
: show '[' emit type ']' emit space ;
: found . show ;
create buffer 64 allot
s" abcdef" 2 /string show s" abcdef" 2 /string -1 /string show  \ expect: [cdef] [bcdef]
s" ab  " -trailing nip . s"    " -trailing nip . s" " -trailing nip . s"  a" -trailing nip .  \ expect: 2 0 0 2
s" abc" s" abc" compare . s" abc" s" abd" compare . s" abc" s" ab" compare . s" " s" a" compare .  \ expect: 0 -1 1 -1
s\" \xff" s" a" compare . s" a" s" A" compare .  \ expect: 1 1
s" abcabd" s" abd" search found s" abc" s" abc" search found s" abc" s" c" search found  \ expect: -1 [abd] -1 [abc] -1 [c]
s" abc" s" " search found s" abc" s" x" search found s" ab" s" abc" search found s" " s" " search found  \ expect: -1 [abc] 0 [abc] 0 [ab] -1 []
s" aXbab" s" ab" search found s" axc" s" abc" search found  \ expect: -1 [ab] 0 [axc]
s" a,b" ',' scan show s" ab" ',' scan show s" ,,a," ',' skip show s" a,b,c" ',' scan-back show  \ expect: [,b] [] [a,] [a,b,]
s" ab" s" ab" str= . s" ab" s" abc" str= . s" ab" s" b" str< . s" b" s" b" str< .  \ expect: -1 0 -1 0
s" abc" s" ab" string-prefix? . s" a" s" ab" string-prefix? . s" a" s" " string-prefix? .  \ expect: -1 0 -1
'a' toupper emit 'z' toupper emit '{' toupper emit '`' toupper emit cr  \ expect: AZ{`
s" Ab" s" aB" capscompare . s" a" s" B" capscompare . s" ab" s" A" capscompare .  \ expect: 0 -1 1
s" one" buffer place s" two" buffer +place buffer count show  \ expect: [onetwo]
buffer count 1 /string buffer place buffer count show  \ expect: [netwo]
s\" abc\0def" drop cstring>sstring show  \ expect: [abc]
s" heap" save-mem 2dup show s" ed" append 2dup show 2 extend-mem nip . drop  \ expect: [heap] [heaped] 8
s" ab" s" cd" s+ show s" kept" save-mem-dict show  \ expect: [abcd] [kept]
s" /a/b.c" basename show s" /a/b.c" dirname show  \ expect: [b.c] [/a/]
