\ Carries the heap's words as they were released, to share a heap with a newer program.

: old-allocate ( u -- addr ior )  allocate ;
: old-free ( addr -- ior )  free ;
: old-resize ( addr u -- addr' ior )  resize ;
export old-allocate  export old-free  export old-resize
