\ A word that is inlined speculatively keeps its frame.
: share ( n -- n' )  12 swap / ;
defer action  ' share is action
: each ( -- )  3 0 do  2 i - action .  loop ;
each  \ expect: 6 12
\ status: 1
\ error: division by zero
\ error: in share at speculation-fault.st:2
\ error: in each at speculation-fault.st:4
