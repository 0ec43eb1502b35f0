\ Control structures that programs define for themselves, in the ways that are common.
: cond 0 ; immediate
: thens begin ?dup while postpone then repeat ; immediate
: both cond if 1 . if 2 . thens 3 . ;
: choose 0 ; immediate
: when 1+ >r postpone over postpone = postpone if postpone drop r> ; immediate
: done-when >r postpone else r> ; immediate
: chosen postpone drop 0 ?do postpone then loop ; immediate
: counted choose 1 when 11 done-when 2 when 22 done-when 0 swap chosen . ;
: below 1+ >r postpone over postpone > postpone if postpone drop r> ; immediate
: mixed case 1 of 11 endof 5 below 22 endof 0 swap endcase . ;
: times 0 postpone literal postpone ?do ; immediate
: thrice 3 times i . loop ;
: index s" i" evaluate ; immediate
: by-text 2 0 do index . loop ;
: old-exit 1 ;s 2 ;
1 1 both 0 1 both 0 both  \ expect: 1 2 3 1 3 3
1 counted 2 counted 3 counted 1 mixed 3 mixed 9 mixed  \ expect: 11 22 0 11 22 0
thrice by-text old-exit . depth .  \ expect: 0 1 2 0 1 1 0
1 >r 2 3 2>r 2r@ . . 2r> . . 4 >r r@ . rdrop r> .  \ expect: 3 2 3 2 4 1
