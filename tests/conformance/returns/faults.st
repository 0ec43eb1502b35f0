\ A return address is checked, and none leads out of a `catch`.
\ not gforth: it jumps to whatever is there
: try: catch . clearstacks ;
: call >r ;
: number 12345 call ;
: address here call ;
: token ['] dup call ;
: shifted ['] dup 32 lshift call ;
: skips r> cell+ >r ;
: skipping skips 1 . ;
' number try: ' address try: ' token try: ' shifted try: ' skipping try:  \ expect: -25 -25 -25 -25 -25

variable kept
: keep r@ kept ! ;
: runs-address keep kept @ execute ;
' runs-address try:  \ expect: -9

\ The locals that an address needs are gone.
: with-local { n } keep n . ;
: stale kept @ call ;
5 with-local ' stale try:  \ expect: 5 -25

: too-far 2rdrop ;
: floods begin 1 >r rp@ drop again ;
: above rp@ 1000 + rp! ;
: below 0 rp! ;
: askew rp@ 1- rp! ;
' too-far try: ' floods try: ' above try: ' below try: ' askew try:  \ expect: -6 -5 -6 -5 -23

: no-unloop 3 0 do exit loop ;
' no-unloop try:  \ expect: -25

: bail rdrop ;
: guarded try bail 0 restore endtry ;
: guarded-pointer try rp@ 0 restore endtry ;
guarded . guarded-pointer .  \ expect: -6 -21
