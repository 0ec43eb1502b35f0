\ Sorting and searching an array.

120 constant size
create data size cells allot
: item ( i -- addr )  cells data + ;
: scramble ( -- )  size 0 do i 73 * 11 + size mod i item ! loop ;
: exchange ( i j -- )  item swap item 2dup @ swap @ rot ! swap ! ;
: digest ( -- n )  0 size 0 do i item @ i * + loop ;

: insertion ( -- )
  size 1 do
    i item @ i begin dup while 2dup 1- item @ < while dup 1- item @ over item ! 1- repeat then item !
  loop ;

: least ( from -- index )  size over 1+ ?do i item @ over item @ < if drop i then loop ;
: selection ( -- )  size 1- 0 do i least i exchange loop ;

: sift { root end -- }
  begin root 2* 1+ dup end < while
    dup 1+ end < if dup item @ over 1+ item @ < - then
    root item @ over item @ >= if drop exit then
    dup root exchange to root
  repeat drop ;
: heapsort ( -- )  0 size 2/ do i size sift -1 +loop  1 size 1- do 0 i exchange 0 i sift -1 +loop ;

: locate ( x -- index )
  >r 0 size begin 2dup < while 2dup + 2/ dup item @ r@ < if 1+ rot drop swap else nip then repeat rdrop drop ;

: main ( -- )
  scramble insertion digest .  scramble selection digest .  scramble heapsort digest .
  0 size 0 do i locate + loop . ;

main  \ expect: 568820 568820 568820 7140
