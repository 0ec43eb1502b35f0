\ The output of a command is read, and its input is written.
: drain { fid -- }  begin pad 80 fid read-line throw while pad swap type space repeat drop ;
: reading  s" echo one; echo two; exit 3" r/o open-pipe throw  dup drain  close-pipe . . ;
: writing  s" tr a-z A-Z >shout" w/o open-pipe throw >r  s" hi" r@ write-line .  r> close-pipe . .
    s" shout" slurp-file type ;
: early  s" yes" r/o open-pipe throw >r  pad 1 r@ read-file . .  r> close-pipe . 0<> . ;
reading  \ expect: one two 0 768
writing  \ expect: 0 0 0 HI
early  \ expect: 0 1 0 -1
