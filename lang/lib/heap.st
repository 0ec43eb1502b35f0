\ The Memory-Allocation word set.

\ A block starts with a cell that holds its size, a multiple of two cells, plus 1 while it is in use. `free` only
\ lists a block in a bin: there is one for each small size, and one for each power of two above.
\
\ Free neighbours are merged when half of the heap has been freed, or it is full. The quickest way is a sweep of the
\ whole heap, but that must be paid for by enough calls of `free`. Until it is, the listed blocks move to the tree of
\ heap-holes.st, which merges them one at a time. So no call costs more, on average, than a few searches of that tree.
\
\ A stored module shares the heap through its own copy of these words, which may know no tree. So the header, the
\ bins and the variables keep their layout and names. The tree's root is in bin 0, which no size uses and any sweep
\ clears.

: (grain) ( -- u )  2 cells ;

: (least-block) ( -- u )  4 cells ;

: (small-block) ( -- u )  64 cells ;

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

\ The bytes freed since blocks were last merged.
variable (freed)

\ The calls of `free` that must come before the next sweep: one for every 16 blocks that the last found in use.
variable (sweep-debt)

: (first-block) ( -- addr )  (bins) @ (bin-count) cells + ;

: (heap-room) ( -- u )  (limits) nip (heap-top) @ - ;

: (block-size) ( u -- size )  cell+ (grain) naligned (least-block) max ;

: (small-bin) ( size -- addr )  2/ (bins) @ + ;

: (bin) ( size -- addr )
    dup (small-block) u<= if (small-bin) exit then
    (small-block) (grain) / swap
    begin  1 under+ 2/  dup (small-block) u<= until drop
    (bin-count) 1- min cells (bins) @ + ;

: (list-block) ( block size -- )  2dup swap !  (bin)  2dup @ swap cell+ !  ! ;

: (list-spare) ( -- )  (spare) @ if  (spare) @ dup @ (list-block)  (spare) off  then ;

\ True if a free block starts at the address after a block.
: (free-at?) ( addr -- flag )  dup (heap-top) @ u< if  @ 1 and 0=  else  drop false  then ;

\ Merges neighbouring free blocks and lists them, and gives those at the end back to the top.
: (sweep) ( -- )
    (bins) @ (bin-count) cells erase  (freed) off
    (first-block) dup 0 { run in-use }
    begin  dup (heap-top) @ u< while
        dup @ dup (least-block) < if -9 throw then
        dup 1 and if
            over run <> if  run third run - (list-block)  then
            1- + dup to run  in-use 1+ to in-use
        else + then
    repeat drop  run (heap-top) !  in-use 4 rshift (sweep-debt) ! ;

\ Joins a free block to the holes beside it, and gives it back to the top or makes it a hole.
: (merge-block) ( block -- )
    dup (block-end) (free-at?) if  dup (block-end) (block-end) (take-hole-ending) (hole-size) over +!  then
    dup (take-hole-ending) dup if  swap @ over +!  else drop then
    dup (block-end) (heap-top) @ = if (heap-top) ! else (add-hole) then ;

\ Afterwards every free block is a hole, and none borders on another or on the top.
: (merge-listed) ( -- )
    (list-spare)  (freed) off
    (first-block) (least-block) (small-bin) do
        begin  i @ dup while  dup cell+ @ i !  (merge-block)  repeat drop
    cell +loop ;

\ Takes a block of at least this size from a bin, if there is one among its first few.
: (take-listed) ( size bin -- block | 0 )
    8 0 do
        dup @ 0= if leave then
        2dup @ @ <= if  nip dup @ tuck cell+ @ swap !  unloop exit  then
        @ cell+
    loop 2drop 0 ;

\ Takes a free block of at least this size: a hole, unless the bins have one that is about as small.
: (take-free) ( size -- block | 0 )
    dup (bin) { size bin }  size bin (take-listed) dup if exit then drop
    size (fitting-hole) { link }
    link if link @ @ (bin) cell+ else (first-block) then  bin cell+ ?do
        i @ if  size i (take-listed) dup if unloop exit then drop  then
    cell +loop
    link dup if (take-hole) then ;

: (fresh-block) ( size -- block | 0 )
    dup (heap-room) > if drop 0 exit then
    (growth) max (heap-room) (grain) negate and min
    (heap-top) @ 2dup ! swap (heap-top) +! ;

: (merge-due?) ( size -- flag )  (heap-room) >  (freed) @ 2* (heap-top) @ (first-block) - >  or ;

: (find-block) ( size -- block | 0 )
    { size }  (list-spare)
    size (take-free) dup if exit then drop
    size (merge-due?) if
        (sweep-debt) @ 0> if (merge-listed) else (sweep) then
        size (take-free) dup if exit then drop
    then
    size (fresh-block) dup if exit then drop
    \ A block that fits may lie deep in its bin.
    (merge-listed) size (take-free) ;

: (start-heap) ( -- flag )
    (limits) swap (grain) naligned  tuck - (bin-count) cells < if drop false exit then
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
        dup (block-size) (small-bin)
        dup @ dup if  rot drop  dup cell+ @ rot !  1 over +!  cell+ 0 exit  then 2drop
    then (allocate) dup 0= (no-memory) and ;

\ The size of the block in use whose bytes start at an address, or 0 if there is none.
: (size-in-use) ( addr -- size | 0 )
    cell - { block }
    block (first-block) u< if 0 exit then  block (heap-top) @ u>= if 0 exit then
    block @ 1-  dup block or (grain) 1- and if drop 0 exit then
    dup (heap-top) @ block - u> if drop 0 then ;

\ Returns a block to the heap. The ior is -60 if the address is not that of a block in use, or 0.
: free ( addr -- ior )
    dup 0= if exit then
    dup (size-in-use) dup 0= if 2drop -60 exit then
    dup (freed) +!  -1 (sweep-debt) +!  swap cell - swap (list-block) 0 ;

\ Frees what a block in use has beyond a size, if that is enough for a block.
: (trim) ( block size -- )
    over @ 1- over - { block size rest }
    rest (least-block) < if exit then
    size 1+ block !  rest (freed) +!  block size + rest (list-block) ;

\ True if a block in use reaches the wanted size together with a free block that follows it.
: (room-after?) ( block wanted -- flag )
    over @ 1- -  swap (block-end) 1-  dup (free-at?) if @ <= else 2drop false then ;

\ Lengthens a block in use to the wanted size, if there is room after it. A hole gives up to a quarter more.
: (extend) ( block wanted -- flag )
    over @ 1- { block wanted size }  block size + { next }
    \ Only a hole can be taken from where it lies. Merging makes one, and is worth it if it saves a long copy.
    size 4 rshift (growth) > if  block wanted (room-after?) if (merge-listed) then  then
    next (heap-top) @ = if
        wanted size - (heap-room) > if false exit then
        wanted 1+ block !  block wanted + (heap-top) !  true exit
    then
    block wanted (room-after?) 0= if false exit then
    next (block-end) (take-hole-ending) 0= if false exit then
    next @ block +!  block  size 2 rshift size + (grain) naligned wanted max  (trim)  true ;

\ A block that has to move gets room to grow further: a quarter of its size, or at least half of the most that it
\ can have. So growing by small steps takes linear time.
: (move-block) ( addr len u -- addr' ior )
    over 2 rshift { addr len u more }
    begin  len more + u umax (allocate)  dup 0= while
        drop  len more + u u<= if addr (no-memory) exit then
        more 2/ to more
    repeat
    addr over len move  addr free ;

\ Changes the size of a block, which may move. If there is no room, it stays as it was.
: resize ( addr u -- addr' ior )
    over 0= if nip allocate exit then
    dup (max-n) 2/ u> if drop (no-memory) exit then
    over (size-in-use) over (block-size) { addr u size wanted }
    size 0= if addr -61 exit then
    wanted size <= if
        wanted 2* size <= if  addr cell - wanted (trim)  then  addr 0 exit
    then
    addr cell - wanted (extend) if addr 0 exit then
    addr size cell - u (move-block) ;
