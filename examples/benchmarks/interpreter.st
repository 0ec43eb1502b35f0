\ A byte-code machine with an accumulator, dispatched by `case`. It adds up the lengths of Collatz sequences.

0 constant HALT   1 constant SET    2 constant LOAD   3 constant STORE
4 constant ADD    5 constant MUL    6 constant MASK   7 constant HALVE
8 constant JUMP   9 constant JZ    10 constant DEC   11 constant INC

create registers 4 cells allot
variable pc
variable accumulator

: op, ( op operand -- )  swap c, c, ;

\ Register 0 counts down the starts, 1 is the number, 2 the total, and 3 holds one.
create program
  SET 1 op,   STORE 3 op,
  LOAD 0 op,  JZ 23 op,    STORE 1 op,
  LOAD 1 op,  DEC 0 op,    JZ 19 op,    INC 2 op,
  LOAD 1 op,  MASK 1 op,   JZ 17 op,
  LOAD 1 op,  MUL 3 op,    ADD 3 op,    STORE 1 op,  JUMP 5 op,
  HALVE 1 op, JUMP 5 op,
  LOAD 0 op,  DEC 0 op,    STORE 0 op,  JUMP 2 op,
  HALT 0 op,
align

: register ( n -- addr )  cells registers + ;
: fetch ( -- operand op )  pc @ 2* program +  dup 1+ c@ swap c@  1 pc +! ;

: run ( -- )
  0 pc !  begin
    fetch case
      LOAD  of register @ accumulator ! endof
      STORE of accumulator @ swap register ! endof
      SET   of accumulator ! endof
      ADD   of register @ accumulator +! endof
      MUL   of accumulator @ * accumulator ! endof
      MASK  of accumulator @ and accumulator ! endof
      HALVE of register dup @ 2/ swap ! endof
      JUMP  of pc ! endof
      JZ    of accumulator @ if drop else pc ! then endof
      DEC   of drop -1 accumulator +! endof
      INC   of 1 swap register +! endof
      HALT  of drop exit endof
    endcase
  again ;

: main ( -- )  10000 0 register !  0 2 register !  run  2 register ? ;

main  \ expect: 849666
