\ Blocks are read, changed and saved at their offsets in the file.
: put ( char u -- )  block chars/block rot fill update ;
: peek ( u -- )  block dup c@ . 1023 + c@ . ;
: size ( -- )  s" data.fb" slurp-file nip . ;
: fresh  s" data.fb" open-blocks  3 peek ;
: saved  65 1 put  1 updated? 0<> .  save-buffers  1 updated? .  size  flush 1 peek  0 peek ;
: dropped  66 1 put  1 peek  empty-buffers  1 peek ;
: unmarked  67 1 block c!  flush 1 peek ;
: marked-first  2 buffer update 1024 68 fill  flush 2 peek ;
: many  100 0 do i i put loop  0 100 0 do i block 500 + c@ + loop .  flush size ;
: switched  69 5 put  s" other.fb" open-blocks  5 peek  s" data.fb" open-blocks  5 peek ;
: refused  -2 ['] block catch . drop ;
: by-file  get-block-fid file-size throw d.  blk @ . c/l . l/s .  block-offset @ . ;
fresh  \ expect: 32 32
saved  \ expect: -1 0 2048 65 65 0 0
dropped  \ expect: 66 66 65 65
unmarked  \ expect: 65 65
marked-first  \ expect: 68 68
many  \ expect: 4950 102400
switched  \ expect: 32 32 69 69
refused  \ expect: -35
by-file  \ expect: 102400 0 64 16 0
