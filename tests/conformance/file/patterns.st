\ Matching file names against patterns.
: match filename-match . ;
s" a.st" s" *.st" match s" a.sti" s" *.st" match s" " s" *" match s" " s" ?" match s" ab" s" a?" match  \ expect: -1 0 -1 0 -1
s" abcbd" s" a*b*d" match s" abc" s" abc" match s" abc" s" ab" match  \ expect: -1 -1 0
s" b" s" [a-c]" match s" d" s" [a-c]" match s" d" s" [!a-c]" match s" xz" s" [wx][yz]" match  \ expect: -1 0 -1 -1
s" -" s" [a-]" match s" ]" s" []]" match s" a" s" [a" match  \ expect: -1 -1 0
