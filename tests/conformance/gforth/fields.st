\ Fields that act like values, and a kind of value that a program makes.
\ not gforth: these words are newer than 0.7.3.
begin-structure head  cfield: tag  wfield: short  lfield: long  cfield: mark  xfield: wide  end-structure
head extend-structure record
    cvalue: byte  wvalue: half  lvalue: word32  scvalue: sbyte  swvalue: shalf  slvalue: sword32  value: whole
    2value: pair  sfvalue: single  fvalue: real  dfvalue: double  zvalue: complex
    $value: label  value[]: counts  $value[]: labels  defer: action
    addressable: value: shared
end-structure
create r record allot  r record erase
: bump ( n -- )  r +to whole ;
: act ( xt -- )  r is action ;
: d+! ( d addr -- )  dup >r 2@ d+ r> 2! ;
to-table: double-table 2! d+! n/a n/a [noop]
' >body double-table to-class: double-class
: dvalue ( d "name" -- )  create 2, ['] 2@ set-does> ['] double-class set-to ;
#5. dvalue total
: add ( d -- )  +to total ;
addressable: 3 value plain
0 short . 0 long . 0 wide . head . record .  \ expect: 2 4 16 24 144
-1 r to byte -1 r to half -1 r to word32  2 r +to byte  r byte . r half . r word32 .  \ expect: 1 65535 4294967295
-1 r to sbyte -2 r to shalf -3 r to sword32  -1 r +to shalf -1 r +to sword32  r sbyte . r shalf . r sword32 .  \ expect: -1 -3 -4
4 r to whole 3 bump r whole .  #1. r to pair #-3. r +to pair r pair d.  \ expect: 7 -2
1.5e r to single 1e r +to single r single f. 2e r to real 1e r +to real r real f. 4e r to double r double f.  \ expect: 2.5 3. 4.
1e 2e r to complex 10e 20e r +to complex r complex f. f.  \ expect: 22. 11.
s" ab" r to label s" c" r +to label r label type space  \ expect: abc
5 2 r to counts 1 2 r +to counts 2 r counts . 0 r counts .  s" x" 1 r to labels s" y" 1 r +to labels 1 r labels type space  \ expect: 6 0 xy
' negate act 3 r action . r action-of action ' negate = .  8 r addr shared ! r shared .  \ expect: -3 -1 8
#2. add total d. #9. to total total d.  4 addr plain ! plain .  \ expect: 7 9 4
