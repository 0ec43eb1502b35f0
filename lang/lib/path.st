\ Search paths: lists of folders in which to look for a file.

\ The search path that `include` tries after its other folders. It is empty at the start.
variable fpath

\ Appends an empty search path to data space. It grows as needed, so u is ignored.
: path-allot ( u -- )  drop 0 , ;

\ The folders of a search path, with a zero byte between each two.
: path>string ( path -- addr u )  @ dup if dup cell+ swap @ else 0 then ;

\ Splits the first folder off the result of `path>string`.
: next-path ( addr u -- rest-addr rest-u folder-addr folder-u )
    2dup 0 scan { addr u rest left }  rest left dup 0<> negate /string  addr u left - ;

\ Adds a folder to the end of a search path.
: also-path ( addr u path -- )
    dup path>string dup 0<> negate { addr u path old used gap }
    used gap + u + cell+ allocate throw { new }
    used gap + u + new !  old new cell+ used move
    new cell+ used + dup gap erase  addr swap gap + u move
    path clear-path  new path ! ;

\ Empties a search path.
: clear-path ( path -- )  dup @ ?dup if free throw then off ;

\ Makes a folder the only one in a search path.
: only-path ( addr u path -- )  dup @ >r  dup off also-path  r> ?dup if free throw then ;

\ Adds the folder that follows to a search path.
: path+ ( path "folder" -- )  parse-name rot also-path ;

\ Sets a search path to the folders that follow, which have `|` between them.
: path= ( path "folders" -- )
    dup >r parse-name rot only-path  r> path>string bounds ?do  i c@ '|' = if 0 i c! then  loop ;

\ Like `fpath path+`.
: fpath+ ( "folder" -- )  fpath path+ ;

\ Like `fpath path=`.
: fpath= ( "folders" -- )  fpath path= ;

\ Prints the folders of a search path.
: .path ( path -- )  path>string begin dup while next-path type space repeat 2drop ;

\ Like `fpath .path`.
: .fpath ( -- )  fpath .path ;

\ True if a name starts with `/`, `~` or `./`, and so is not looked for in a search path.
: absolute-file? ( addr u -- flag )
    2dup '/' (starts?) >r  2dup '~' (starts?) >r  s" ./" string-prefix? r> or r> or ;

16 buffer: (found-name)

\ Opens a name that is on the heap, and keeps it until the next search.
: (open-found) ( addr u -- fid addr u 0 | ior )
    (found-name) 2@ drop ?dup if free throw then  2dup (found-name) 2!
    r/o open-file ?dup if nip else (found-name) 2@ 0 then ;

: (in-folder) ( name-addr name-u folder-addr folder-u -- addr u )
    2dup s" ." str= >r  2dup s" ~+" str= r> or over 0= or if 2drop save-mem exit then
    2dup + 1- c@ '/' = if save-mem else s" /" s+ then  2swap append ;

\ Opens a file for reading from the first folder of a search path that has it, and gives its whole name too.
: open-path-file ( addr1 u1 path -- fid addr2 u2 0 | ior )
    path>string -514 { name len rest left ior }
    name len absolute-file? if name len save-mem (open-found) exit then
    begin left while
        name len  rest left next-path 2swap to left to rest  (in-folder) (open-found)
        dup 0= if exit then  to ior
    repeat ior ;

\ The same, from the current folder or else from `fpath`.
: open-fpath-file ( addr1 u1 -- fid addr2 u2 0 | ior )
    { name len }  name len save-mem (open-found)  dup -514 = if drop name len fpath open-path-file then ;

\ The whole name of a file in a search path. Throws if it cannot be opened.
: file>path ( addr1 u1 path -- addr2 u2 )  open-path-file throw rot close-file throw ;

\ The same, from the current folder or else from `fpath`.
: file>fpath ( addr1 u1 -- addr2 u2 )  open-fpath-file throw rot close-file throw ;

\ True if a file has been loaded under this whole name.
: included? ( addr u -- flag )
    included-files 2@ 2* cells bounds ?do
        2dup i 2@ str= if 2drop true unloop exit then
    2 cells +loop 2drop false ;

\ Prints the names of the files that have been loaded, each on a new line.
: .included ( -- )  included-files 2@ 2* cells bounds ?do  cr i 2@ type  2 cells +loop ;
