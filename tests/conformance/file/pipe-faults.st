\ A wrong use of a pipe gives an ior.
\ not gforth: it crashes or throws
: both  s" true" r/w open-pipe . drop ;
: not-one  stdout close-pipe . drop  99 close-pipe . drop ;
: unread  s" true" w/o open-pipe throw { fid }
    0 begin drop pad 4096 fid write-file dup until  broken-pipe-error = .  fid close-pipe 2drop ;
both not-one unread  \ expect: -534 -521 -521 -1
