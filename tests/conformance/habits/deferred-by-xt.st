\ The same through execution tokens, and for `key`.
' emit alias out
: ask  key . ;
: star  42 emit ;
: seven  7 ;
: doubled  dup pad c! pad 1+ c! pad 2 type ;
: with ( xt1 xt2 xt-deferred -- )  dup defer@ 2>r  2r@ drop defer!  execute  2r> swap defer! ;
' ask ' seven ' key with  \ expect: 7
' star ' doubled ' emit with  star  \ expect: ***
