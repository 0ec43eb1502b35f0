\ A loop whose addresses are checked before it starts still faults in the right iteration, after the stores before it.
\ not gforth: its memory has other limits
variable iterations
: end ( -- addr )  (limits) nip ;
: iteration  1 iterations +! ;
: outcome ( a b c xt -- )  0 iterations !  catch dup . if drop 2drop then  iterations ? ;
: bytes ( addr u char -- )  -rot bounds do  iteration dup i c!  loop drop ;
: cells-by ( limit start step -- )  -rot do  iteration i @ drop  dup +loop drop ;
: pointer ( addr n unused -- )  drop 0 do  iteration dup @ drop  24 +  loop drop ;
: falling ( addr n unused -- )  drop 0 do  iteration dup i cells - @ drop  loop drop ;
: fields { addr n k -- }  n 0 do  iteration addr i + c@ drop  addr i + k + c@ drop  addr i + 3 + c@ drop  loop ;
: seldom ( addr n k -- )  swap 0 do  iteration dup i = if over i + c@ drop then  loop 2drop ;
: early ( addr n k -- )  swap 0 do  iteration dup i = if leave then  over i + c@ drop  loop 2drop ;
: uneven ( addr n unused -- )  drop 0 do  iteration dup c@ drop  i 1 and if 9 + else 1+ then  loop drop ;
: thirds ( limit start unused -- )  drop do  iteration i c@ drop  3 +loop ;
: far ( addr n unused -- )  drop 0 do  iteration dup i 62 lshift + c@ drop  loop drop ;
: across ( limit start offset -- )  -rot do  iteration dup i + c@ drop  2 +loop drop ;
: moving { addr n k -- }  n 0 do  iteration addr c@ drop  addr k + to addr  loop ;
-1 1 rshift constant greatest
\ An underflow comes in its own iteration too.
: starved ( -- )  3 0 do  iteration i 1 = if dup c@ drop then  loop ;

end 4 - 4 7 ' bytes outcome  end 1- c@ .  \ expect: 0 4 7
end 4 - 5 9 ' bytes outcome  end 1- c@ .  \ expect: -9 5 9
4095 2 0 ' bytes outcome  \ expect: -9 1
end 2 - 0 0 ' bytes outcome  \ expect: -9 3
end end 32 - 8 ' cells-by outcome  \ expect: 0 4
end end 32 - 9 ' cells-by outcome  \ expect: -9 4
end 8 - end 32 - greatest ' cells-by outcome  \ expect: 0 1
4096 4112 -8 ' cells-by outcome  \ expect: 0 3
4200 4112 -8 ' cells-by outcome  \ expect: -9 4
end 56 - 3 0 ' pointer outcome  \ expect: 0 3
end 55 - 3 0 ' pointer outcome  \ expect: -9 3
4112 3 0 ' falling outcome  \ expect: 0 3
4111 3 0 ' falling outcome  \ expect: -9 3
end 8 - 5 1 ' fields outcome  \ expect: 0 5
end 8 - 6 1 ' fields outcome  \ expect: -9 6
end 8 - 5 6 ' fields outcome  \ expect: -9 3
end 4 - 10 3 ' seldom outcome  \ expect: 0 10
end 4 - 10 4 ' seldom outcome  \ expect: -9 5
end 4 - 10 4 ' early outcome  \ expect: 0 5
end 4 - 10 5 ' early outcome  \ expect: -9 5
end 11 - 4 0 ' uneven outcome  \ expect: -9 4
end 2 + end 7 - 0 ' thirds outcome  \ expect: 0 3
end 3 + end 7 - 0 ' thirds outcome  \ expect: -9 4
4096 5 0 ' far outcome  \ expect: -9 2
greatest greatest 5 - 5000 greatest - ' across outcome  \ expect: 0 3
greatest 4 + greatest 2 - 5000 greatest - ' across outcome  \ expect: 0 3
end 10 - 3 5 ' moving outcome  \ expect: -9 3
0 iterations !  ' starved catch .  iterations ?  \ expect: -4 2
