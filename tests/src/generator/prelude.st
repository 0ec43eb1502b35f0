variable budget  variable digest  variable v0  variable v1  5 value x0
create buffer 96 allot  falign create reals 8 floats allot  fvariable scratch
1 63 lshift constant lowest  lowest 1- constant highest  (limits) nip constant edge
: array  create cells allot  does> swap cells + ;  8 array table
: adder  create ,  does> @ + ;  7 adder add7
defer hook  ' negate is hook
create actions  ' 1+ , ' invert , ' abs , ' add7 ,
: more?  -1 budget +!  budget @ 0> ;
: note  digest @ 31 * + digest ! ;
: bits  fdup fdup f<> if fdrop 1 else scratch f! scratch @ then ;
\ After a throw of 1000 + n, the deepest n cells are specified. After any other, none is.
: specified  1000 - dup 0 100 within and ;
: scrub  specified >r depth r> - 0 max  dup >r 0 ?do drop loop r> 0 ?do i loop ;
: fscrub  fdepth  dup 0 ?do fdrop loop  0 ?do 1e loop ;
: caught  ?dup if dup . scrub fscrub then ;
: show  depth 0 ?do . loop  fdepth 0 ?do bits . loop
  12 0 do buffer i cells + @ note loop  8 0 do i table @ note  reals i floats + f@ bits note loop
  digest ? v0 ? v1 ? x0 . cr ;
: check  20 budget !  catch caught show ;
