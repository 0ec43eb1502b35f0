\ Listing words and their source.
\ not gforth: it decompiles, and has more vocabularies
\ source only: the checks need the dictionary
vocabulary shapes  also shapes definitions
: square ( n -- n*n )  dup * ;
variable sides
words vlist vocs  \ expect: sides square sides square shapes Root Forth
see square  \ expect: : square ( n -- n*n ) dup * ;
s" SIDES" get-current find-name-in .name s" dup" get-current find-name-in .  \ expect: sides 0
: rescued try 7 throw recover . endtry ;  rescued  \ expect: 7
variable rounds
[begin] 1 rounds +! rounds @ 3 < [while] [again] rounds ?  \ expect: 3
sh echo shell
\ expect: shell
