\ The Search-Order word set.
\ source only: the checks look at the search order
: depth-of-order get-order dup >r 0 ?do drop loop r> . ;
wordlist constant first  wordlist constant second
vocabulary colours
: x 0 ;
first set-current : x 1 ; second set-current : x 2 ; : early ; immediate forth-wordlist set-current
get-current forth-wordlist = . order  \ expect: -1 Forth Forth Root Forth
x . first >order x . second >order x . previous x . previous x .  \ expect: 0 1 2 1 0
s" x" first search-wordlist . execute . s" EARLY" second search-wordlist . drop s" dup" first search-wordlist .  \ expect: -1 1 1 0
s" dup" forth-wordlist search-wordlist . ' dup = .  \ expect: -1 -1
also colours definitions : red 5 ; order red .  \ expect: colours Forth Forth Root colours 5
previous definitions [defined] red . order  \ expect: 0 Forth Forth Root Forth
get-order first swap 1+ set-order x . depth-of-order forth x . previous  \ expect: 1 4 0
only forth also definitions order  \ expect: Forth Forth Root Forth
: sealed get-order seal depth-of-order set-order ; sealed  \ expect: 1
also root order previous  \ expect: Root Forth Forth Root Forth
table constant exact  exact set-current : Word 7 ; definitions
s" Word" exact search-wordlist . drop s" word" exact search-wordlist .  \ expect: -1 0
first wordlist-words  \ expect: x
s" x" find-name dup .name dup id. .id forth-wordlist .voc  \ expect: x x x Forth
