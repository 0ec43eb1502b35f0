\ The Memory-Allocation word set.
\
\ A block starts with a cell that holds its size, a multiple of 16, plus 1 while it is in use. Free blocks are
\ listed in bins at the start of the heap: one for each small size, and one for each power of two above. `free`
\ only lists a block. Neighbours are merged by a sweep of the whole heap, when enough has been freed to pay for it.

32 constant (least-block)

512 constant (small-block)

64 constant (bin-count)

\ The heap grows by at least this much, if it can.
4096 constant (growth)

\ The ior for a lack of memory.
-524 constant (no-memory)

\ The address of the bins, or 0 before the first use.
variable (bins)

\ The address after the last block.
variable (heap-top)

\ The free block that new blocks are cut from, or 0. It is in no bin.
variable (spare)

\ The bytes freed since the last sweep.
variable (freed)

: (first-block) ( -- addr )  (bins) @ (bin-count) cells + ;

: (heap-room) ( -- u )  (limits) nip (heap-top) @ - ;

: (block-size) ( u -- size )  cell+ 16 naligned (least-block) max ;

: (bin) ( size -- addr )
    dup (small-block) u<= if  4 rshift  else
        (small-block) 4 rshift swap
        begin  1 under+ 2/  dup (small-block) u<= until drop
        (bin-count) 1- min
    then cells (bins) @ + ;

: (list-block) ( block size -- )  2dup swap !  (bin)  2dup @ swap cell+ !  ! ;

: (list-spare) ( -- )  (spare) @ if  (spare) @ dup @ (list-block)  (spare) off  then ;

\ Merges neighbouring free blocks, and gives those at the end back to the top.
: (sweep) ( -- )
    (bins) @ (bin-count) cells erase  (freed) off
    (first-block) dup { run }
    begin  dup (heap-top) @ u< while
        dup @ dup (least-block) < if -9 throw then
        dup 1 and if
            over run <> if  run third run - (list-block)  then
            1- + dup to run
        else + then
    repeat drop  run (heap-top) ! ;

\ Takes out of the bins a block of at least this size, looking at no more than so many blocks of each bin.
: (fitting-block) ( size tries -- block | 0 )
    { size tries }
    (first-block) size (bin) do
        i tries 0 do
            dup @ 0= if leave then
            dup @ @ size >= if  dup @ tuck cell+ @ swap !  unloop unloop exit  then
            @ cell+
        loop drop
    cell +loop 0 ;

: (fresh-block) ( size -- block | 0 )
    dup (heap-room) > if drop 0 exit then
    (growth) max (heap-room) -16 and min
    (heap-top) @ 2dup ! swap (heap-top) +! ;

: (sweep-due?) ( size -- flag )  (heap-room) >  (freed) @ 2* (heap-top) @ (first-block) - >  or ;

: (find-block) ( size -- block | 0 )
    { size }  (list-spare)
    size 8 (fitting-block) dup if exit then drop
    size (sweep-due?) if  (sweep) size (max-n) (fitting-block) dup if exit then drop  then
    size (fresh-block) ;

: (start-heap) ( -- flag )
    (limits) swap 16 naligned  tuck - (bin-count) cells < if drop false exit then
    dup (bins) !  (bin-count) cells erase  (first-block) (heap-top) !  true ;

\ Puts the front of the spare block to use.
: (cut-spare) ( size -- addr )
    (spare) @ { size block }
    block @ size - dup (least-block) < if
        drop (spare) off  1 block +!
    else
        block size + tuck ! (spare) !  size 1+ block !
    then block cell+ ;

: (allocate) ( u -- addr | 0 )
    dup (max-n) 2/ u> if drop 0 exit then
    (bins) @ 0= if  (start-heap) 0= if drop 0 exit then  then
    (block-size)
    (spare) @ dup if @ then over < if
        dup (find-block) dup (spare) ! 0= if drop 0 exit then
    then
    \ Small blocks cut from the rest would pin it, so it goes back to compete with the smaller holes.
    dup (cut-spare) swap (small-block) > if (list-spare) then ;

\ Takes u bytes from the heap. The ior is 0 unless there is no room.
: allocate ( u -- addr ior )
    dup (small-block) cell - u<=  (bins) @ 0<> and if
        dup (block-size) 4 rshift cells (bins) @ +
        dup @ dup if  rot drop  dup cell+ @ rot !  1 over +!  cell+ 0 exit  then 2drop
    then (allocate) dup 0= (no-memory) and ;

\ The size of the block in use whose bytes start at an address, or 0 if there is none.
: (size-in-use) ( addr -- size | 0 )
    cell - dup (first-block) (heap-top) @ within  over 15 and 0= and  (bins) @ 0<> and 0= if drop 0 exit then
    dup @ 1-  swap (heap-top) @ swap - over u>=  over 15 and 0= and  and ;

\ Returns a block to the heap. The ior is -60 if the address is not that of a block in use, or 0.
: free ( addr -- ior )
    dup 0= if exit then
    dup (size-in-use) dup 0= if 2drop -60 exit then
    dup (freed) +!  swap cell - swap (list-block) 0 ;

\ A block that has to move gets room to grow further, so that growing by small steps takes linear time.
: (move-block) ( addr size u -- addr' ior )
    { addr size u }
    u size 2 rshift size + umax (allocate)  dup 0= if drop u (allocate) then
    dup 0= if drop addr (no-memory) exit then
    addr over size cell - move  addr free ;

\ Changes the size of a block, which may move. If there is no room, it stays as it was.
: resize ( addr u -- addr' ior )
    over 0= if nip allocate exit then
    dup (max-n) 2/ u> if drop (no-memory) exit then
    over (size-in-use) over (block-size) { addr u size wanted }
    size 0= if addr -61 exit then
    addr cell - { block }
    wanted size <= if
        wanted 2* size <= if
            wanted 1+ block !  block wanted + size wanted - dup (freed) +! (list-block)
        then addr 0 exit
    then
    block size + (heap-top) @ = if  wanted size - (heap-room) <= if
        wanted 1+ block !  wanted size - (heap-top) +!  addr 0 exit
    then then
    addr size u (move-block) ;
