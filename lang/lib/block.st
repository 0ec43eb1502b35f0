\ The Block word set. A block is 1024 bytes of a file, and block 0 is at its start.

\ The bytes in a block.
1024 constant chars/block

\ The bytes in a line of a block.
64 constant c/l

\ The lines in a block.
16 constant l/s

\ Holds the number of the block that is being loaded, or 0.
variable blk

\ Holds the number of the block that `list` showed last.
variable scr

\ Holds the number of the first block in the file. It is 0 at the start.
variable block-offset

\ Keeps a file under 2 GiB, so that a wrong number cannot fill a disk.
$200000 constant (block-limit)

16 buffer: (block-name)

\ The file is open only during a transfer. So reading needs no right to write, and a build leaves no file open.
: (block-file) ( -- addr u )  (block-name) 2@ dup 0= if 2drop s" blocks.fb" then ;

: (block-throw) ( addr u ior -- )
    { name len ior }
    ior case
        -514 of s" no such folder for the block file " endof
        -525 of s" permission denied for the block file " endof
        throw exit
    endcase name len s+ ior (explain)  ior throw ;

: (seek-block) ( u fid -- ior )  >r block-offset @ - chars/block um* r> reposition-file ;

\ What lies past the end of the file, or in a file that does not exist yet, reads as spaces.
: (read-block) ( addr u -- )
    over chars/block blank
    (block-file) r/o open-file { addr u fid ior }
    ior -514 = if exit then  (block-file) ior (block-throw)
    u fid (seek-block) ?dup 0= if addr chars/block fid read-file nip then
    fid close-file drop throw ;

: (open-block-file) ( -- fid )
    (block-file) r/w open-file  dup -514 = if 2drop (block-file) r/w create-file then
    (block-file) rot (block-throw) ;

: (write-block) ( addr u -- )
    (open-block-file) { addr u fid }
    u fid (seek-block) ?dup 0= if addr chars/block fid write-file then
    fid close-file swap throw throw ;

\ A buffer holds its state, the number of its block, and the bytes. In state 0 it must be read before use.
1 constant (clean)

2 constant (updated)

32 constant (#buffers)

variable (buffers)

\ The buffer that `update` marks.
variable (current-buffer)

: (/buffer) ( -- u )  chars/block 2 cells + ;

: (buffer-range) ( -- end start )  (buffers) @ dup if (#buffers) (/buffer) * else 0 then bounds ;

: (buffer-for) ( u -- buffer )
    (buffers) @ 0= if  (#buffers) (/buffer) * dup allocate throw dup (buffers) ! swap erase  then
    (#buffers) 1- and (/buffer) * (buffers) @ + ;

: (save-buffer) ( buffer -- )
    dup @ (updated) = if  dup 2 th over cell+ @ (write-block)  (clean) swap !  else drop then ;

\ The address of a buffer that holds block u. It is good until the next use of a block.
: block ( u -- addr )
    dup block-offset @ (block-limit) within 0= -35 and throw
    dup (buffer-for) { u buffer }
    buffer @ 0= buffer cell+ @ u <> or if
        buffer (save-buffer)  buffer off  (current-buffer) off
        buffer 2 th u (read-block)  u (clean) buffer 2!
    then
    buffer (current-buffer) !  buffer 2 th ;

\ Like `block`, for a block whose old contents do not matter.
: buffer ( u -- addr )  block ;

\ Marks the block that was used last as changed. It is saved when its buffer is needed, or when the program ends.
: update ( -- )  (current-buffer) @ ?dup if (updated) swap ! then ;

\ True if block u has changes that are not saved.
: updated? ( u -- flag )  dup (buffer-for) 2@ (updated) = -rot = and ;

\ Writes the changed blocks to the file.
: save-buffers ( -- )  (buffer-range) ?do i (save-buffer) (/buffer) +loop ;

\ Frees every buffer, and drops the changes that are not saved.
: empty-buffers ( -- )  (buffer-range) ?do i off (/buffer) +loop  (current-buffer) off ;

\ Writes the changed blocks, and frees every buffer.
: flush ( -- )  save-buffers empty-buffers ;

\ A built program starts with this, since the file may have changed after the build.
: (expire-buffers) ( -- )  (buffer-range) ?do  i @ (clean) = if i off then  (/buffer) +loop ;

variable (block-fid)

\ A file id of the block file, for reading and writing. It is closed when another block file is chosen.
: get-block-fid ( -- fid )  (block-fid) @ 0= if (open-block-file) (block-fid) ! then  (block-fid) @ ;

: (switch-blocks) ( addr u -- )
    flush  (block-fid) @ ?dup if (block-fid) off close-file throw then
    save-mem  (block-name) 2@ if free throw else drop then  (block-name) 2! ;

\ Saves the changed blocks, and makes a file the block file in place of `blocks.fb`. The first save creates it.
: open-blocks ( addr u -- )
    dup 0= -16 and throw
    2dup 2dup file-status nip
    dup -514 = if drop  2dup '/' scan-back dup if file-status then nip  then (block-throw)
    (switch-blocks) ;

\ Like `open-blocks`, for the name that follows.
: use ( "file" -- )  parse-name open-blocks ;

\ Shows a block as 16 numbered lines.
: list ( u -- )
    dup block { u text }  u scr !
    ." Screen " u u.  u updated? 0= if ." not " then  ." modified     " cr
    l/s 0 do  i 2 .r space  text i c/l * + c/l type cr  loop ;

\ Interprets a block. Block 0 cannot be loaded.
: load ( i*x u -- j*x )  dup 0= -35 and throw  (interpret-block) ;

\ Loads the blocks from u1 to u2.
: thru ( i*x u1 u2 -- j*x )  1+ swap +do i load loop ;

\ Loads the block that is n after the one being loaded.
: +load ( i*x n -- j*x )  (source-block) + load ;

\ Like `thru`, counting from the block that is being loaded.
: +thru ( i*x n1 n2 -- j*x )  1+ swap +do i +load loop ;

\ Goes on with the next block.
: --> ( -- )  refill drop ; immediate

\ Loads block 1 of a file, and then goes back to the block file that was in use.
: block-included ( i*x addr u -- j*x )
    (block-file) save-mem { outer len }
    open-blocks  1 ['] load catch
    outer len (switch-blocks)  outer free throw  throw ;
