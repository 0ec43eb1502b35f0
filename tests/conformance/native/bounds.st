\ A bounds check that is left out must be one that would have passed.
\ not gforth: its memory has other limits
: end ( -- addr )  (limits) nip ;
: faults ( xt -- )  catch . ;
variable iterations
: down-to-the-start  4100 4090 do  1 iterations +!  8190 i - c@ drop  loop ;
: past-the-end  end 4 + end 4 - do  1 iterations +!  i c@ drop  loop ;
: from-above-the-limit  4096 4100 do  1 iterations +!  i 40 lshift 4100 40 lshift - 4096 + c@ drop  loop ;
: fields ( addr -- )  dup c@ drop  dup 8 + c@ drop  dup 4 + @ drop  9 + c@ drop ;
: last-cell  end 8 - @ drop ;
: cell-over-the-end  end 7 - @ drop ;
: pair-over-the-end  1 2 end 15 - 2! ;
: fields-inside  end 12 - fields ;
: fields-outside  end 11 - fields ;
: .iterations  iterations ?  0 iterations ! ;
' down-to-the-start faults .iterations  \ expect: -9 6
' past-the-end faults .iterations  \ expect: -9 5
' from-above-the-limit faults .iterations  \ expect: -9 2
' last-cell faults  ' cell-over-the-end faults  \ expect: 0 -9
' pair-over-the-end faults  end 15 - @ .  \ expect: -9 0
' fields-inside faults  ' fields-outside faults  \ expect: 0 -9
