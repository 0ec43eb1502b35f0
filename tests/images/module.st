\ Has addresses and tokens in its code and its data, and shares the library's heap.

variable count  10 count !
defer step  :noname 3 ; is step
create title  here 2 cells + , 6 ,  s" total " here swap dup allot move
: bump ( -- )  step count +!  title @ title cell+ @ type  count ? ;
: block ( -- addr )  16 allocate throw ;
export bump  export block
